package count

import (
	"slices"
	"strings"

	"huso/analysis"
	"huso/annotations"
	"huso/app"
	"huso/app/internal/number"
)

// Basis is what the figures rest on.
type Basis struct {
	// Sensors counts the marks on each channel, by pass and for the oxygen. One with few has stood in for another.
	Sensors map[string]map[string]int `json:"sensors"`
	Heart   string                    `json:"heart_rate_from"`
	// Unjudged is the time of the period that each subject's sensors lose, gaps included.
	Unjudged    map[annotations.Subject]number.Figure `json:"unjudged_min"`
	WithoutUnit []string                              `json:"without_unit"`
	Review      map[string]Progress                   `json:"review"` // by pass
	// TooShort are breathing events under 5 s, which are left out, and Short those under 10 s that are counted.
	TooShort    int `json:"too_short"`
	Short       int `json:"short"`
	Overlapping int `json:"overlapping"` // events and arousals that are counted with another
	// LightsReversed says that lights on comes first, and is ignored.
	LightsReversed bool `json:"lights_reversed"`
}

// Progress counts the marks of a pass that a person stands behind, of all that are counted.
type Progress struct {
	Reviewed int `json:"reviewed"`
	Counted  int `json:"counted"`
}

var Subjects = []annotations.Subject{annotations.OfEEG, annotations.OfBreathing, annotations.OfOxygen, annotations.OfLegs}

func (s *Summary) addBasis() {
	n, e := s.night, s.Breathing.events
	s.Basis = Basis{
		Sensors:        map[string]map[string]int{},
		Unjudged:       map[annotations.Subject]number.Figure{},
		Review:         map[string]Progress{},
		WithoutUnit:    n.withoutUnit(),
		TooShort:       e.tooShort,
		Short:          e.short,
		Overlapping:    e.overlapping + s.Arousals.overlapping,
		LightsReversed: s.Sleep.LightsOn <= s.Sleep.LightsOff,
	}
	s.ByChannel = n.densityByChannel()
	if n.signals != nil {
		s.Basis.Heart = n.signals.heartFrom
	}
	for _, subject := range Subjects {
		lost := n.lost(subject)
		s.Basis.Unjudged[subject] = number.KnownIf(
			len(lost) > 0 || n.signals != nil || n.scored(annotations.Artifact),
			analysis.Shared(lost, n.period).Minutes(),
		)
	}
	groupOf := map[annotations.Type]string{annotations.Desaturation: string(annotations.OfOxygen)}
	for _, pass := range app.Passes {
		s.Basis.Review[pass.ID] = Progress{}
		for _, t := range pass.Types {
			groupOf[t] = pass.ID
		}
	}
	s.Scorers, s.Detectors = []string{}, []string{}
	origins := map[annotations.Origin]bool{}
	for i := range n.file.Marks {
		m := &n.file.Marks[i]
		if !n.inPeriod(m.Onset) {
			continue
		}
		if group := groupOf[m.Type]; group != "" {
			s.note(group, m)
		}
		if m.State != annotations.Candidate && m.Scorer != "" && !slices.Contains(s.Scorers, m.Scorer) {
			s.Scorers = append(s.Scorers, m.Scorer)
		}
		if o := m.Origin; o.Detector != "" && !origins[o] {
			origins[o] = true
			s.Detectors = append(s.Detectors, o.Detector+" ("+strings.Join(strings.Fields(o.Method+" "+o.Model+" "+o.Settings), ", ")+")")
		}
	}
	slices.Sort(s.Detectors)
}

// note counts a mark's channel, and whether a person has reviewed it.
func (s *Summary) note(group string, m *annotations.Mark) {
	if m.Channel != "" {
		if s.Basis.Sensors[group] == nil {
			s.Basis.Sensors[group] = map[string]int{}
		}
		s.Basis.Sensors[group][m.Channel]++
	}
	progress, isPass := s.Basis.Review[group]
	if stage := s.night.stages.At(m.Onset); m.Type == annotations.Spindle && !s.HomeTest && stage != annotations.N2 &&
		stage != annotations.N3 {
		isPass = false // it enters no figure, and the pass does not offer it
	}
	if !isPass {
		return
	}
	progress.Counted++
	if m.State == annotations.Candidate {
		s.Unreviewed++
	} else {
		progress.Reviewed++
	}
	s.Basis.Review[group] = progress
}

// withoutUnit returns the channels whose amplitudes matter and are in no unit.
func (n *night) withoutUnit() []string {
	names := []string{}
	if n.signals != nil {
		r := n.signals.recording
		for _, s := range slices.Concat(r.ScoringEEG(), r.Legs()) {
			if !s.Calibrated {
				names = append(names, s.Name)
			}
		}
	}
	return names
}
