package count

import (
	"slices"
	"strings"
	"time"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/internal/number"
	"huso/recording"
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
	// SleepOutside is the minutes of sleep that are scored outside the lights, and NotRecorded the events that lie where there are no samples.
	SleepOutside number.Figure `json:"sleep_outside_lights_min"`
	NotRecorded  int           `json:"events_not_recorded"`
	// Unstaged are the breathing events between the lights that lie in no staged epoch, where any epoch is.
	Unstaged int `json:"events_unstaged"`
	// StagesIgnored are the epochs of sleep that a person has scored in a home test.
	StagesIgnored int `json:"stages_ignored"`
}

// Progress counts the marks of a pass that a person stands behind, of all that are counted.
type Progress struct {
	Reviewed int `json:"reviewed"`
	Counted  int `json:"counted"`
	// NotLookedAt are the candidates that a threshold or a filter leaves out.
	NotLookedAt int `json:"not_looked_at"`
}

func (s *Summary) addBasis(e scoredBreathing) {
	n := s.night
	betweenLights := func(places []Place) int {
		return len(slices.DeleteFunc(slices.Clone(places), func(p Place) bool { return !n.lights.Contains(p.Start) }))
	}
	s.Basis = Basis{
		Sensors:        map[string]map[string]int{},
		Unjudged:       map[annotations.Subject]number.Figure{},
		Review:         map[string]Progress{},
		WithoutUnit:    n.withoutUnit(),
		TooShort:       betweenLights(e.tooShort),
		Short:          countWhere(s.Breathing.events.marks, isALittleShort),
		Overlapping:    betweenLights(e.overlapping) + betweenLights(s.Ledger.Arousals.books.marks[ShortOrOverlapping]),
		LightsReversed: s.Sleep.LightsOn <= s.Sleep.LightsOff,
	}
	if n.protocol.Child() {
		s.Basis.Short = 0
	}
	s.addLeftOut()
	if n.signals != nil {
		s.Basis.Heart = n.signals.heartFrom
	}
	for _, subject := range Subjects {
		lost := n.lostTime(subject)
		s.Basis.Unjudged[subject] = number.KnownIf(
			len(lost) > 0 || n.signals != nil || n.scored(annotations.Artifact),
			analysis.Shared(lost, n.period).Minutes(),
		)
	}
	groupOf := map[annotations.Type]string{annotations.Desaturation: string(annotations.OfOxygen)}
	for _, pass := range app.Passes {
		s.Basis.Review[pass.ID] = Progress{NotLookedAt: len(n.setAsideAs(pass.Types[0], UnderConfidence, Unreviewed))}
		for _, t := range pass.Types {
			groupOf[t] = pass.ID
		}
	}
	s.Scorers, s.Detectors = []string{}, []string{}
	origins := map[annotations.Origin]bool{}
	for i := range n.file.Marks {
		m := &n.file.Marks[i]
		if !n.lights.Contains(m.Onset) || n.excluded[m.Type] || m.Type.IsStage() && !n.staged && m.State == annotations.Candidate {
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
			facts := slices.DeleteFunc(
				append([]string{o.Method, o.Model}, strings.Fields(o.Settings)...),
				func(fact string) bool { return fact == "" },
			)
			s.Detectors = append(s.Detectors, o.Detector+" ("+strings.Join(facts, ", ")+")")
		}
	}
	slices.Sort(s.Detectors)

	// Spindles that nobody asked for are given as the detector's, and do not make the rest of a study look unfinished.
	waves := s.Basis.Review[app.WavesPass.ID]
	if app.WavesPass.Belongs(n.file) == app.Undeclared && len(s.Scorers) > 0 {
		s.Unreviewed -= waves.Counted - waves.Reviewed
	}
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
	if stage := s.night.stages.At(m.Onset); m.Type == annotations.Spindle && s.night.staged && stage != annotations.N2 &&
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

func isALittleShort(m *annotations.Mark) bool {
	return m.Duration > 0 && m.Duration < rules.ShortestBreathingEvent
}

// lostTime returns that in which nobody could judge a subject, gaps included.
func (n *night) lostTime(subject annotations.Subject) []recording.Span {
	lost := n.losses[subject].all()
	if n.signals != nil {
		lost = union(lost, n.notRecorded())
	}
	return lost
}

// addLeftOut counts what the lights, the recording's ends and the stages leave out.
func (s *Summary) addLeftOut() {
	n, b := s.night, &s.Basis
	var outside time.Duration
	for _, stage := range annotations.SleepStages {
		outside += analysis.Total(n.stages.TimeIn(stage)) - analysis.Total(n.inStage[stage])
	}
	b.SleepOutside = number.KnownIf(n.staged, outside.Minutes())
	notRecorded := n.notRecorded()
	b.NotRecorded = countWhere(
		n.all(slices.Concat(annotations.RespiratoryTypes, annotations.ArousalsPass.Queued(), annotations.LegsPass.Queued())...),
		func(m *annotations.Mark) bool { return holds(notRecorded, m.Span().Middle()) },
	)
	stages := n.stages
	if !n.staged {
		stages = annotations.NewHypnogram(
			annotations.Filter{ReviewedOnly: true}.Apply(annotations.OfTypes(n.file.Marks, annotations.StageTypes...)),
		)
		b.StagesIgnored = len(slices.DeleteFunc(slices.Clone(stages.Stages), func(stage annotations.Stage) bool { return !stage.Asleep() }))
	}
	if n.staged || len(stages.Stages) > 0 {
		b.Unstaged = countWhere(n.marks(annotations.RespiratoryTypes...), func(m *annotations.Mark) bool {
			return stages.At(m.Onset) == annotations.Unscored && stages.At(m.End()) == annotations.Unscored &&
				!holds(notRecorded, m.Span().Middle())
		})
	}
}
