package formats

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/internal/table"
	"huso/recording"
)

// entry is a mark as a file words it. Its Type holds the label.
type entry struct {
	annotations.Mark
	stageColumn bool // the file says that this is a stage, whatever the label
}

// draft is what every reader produces. finish gives labels and digits their meaning.
type draft struct {
	File
	entries []entry
	codes   string        // the convention for digits, if the format fixes one
	epoch   time.Duration // if the file states it
}

func (d *draft) add(onset, duration time.Duration, label, channel string) *entry {
	d.entries = append(d.entries, entry{Mark: annotations.Mark{Onset: onset, Duration: duration, Type: annotations.Type(label), Channel: channel}})
	return &d.entries[len(d.entries)-1]
}

// seconds converts a time from a file, refusing one that no recording reaches.
func seconds(value float64) (time.Duration, error) {
	if !(math.Abs(value) <= recording.MaxDuration.Seconds()) {
		return 0, fmt.Errorf("%g s is past the limit of %.0f days", value, recording.MaxDuration.Hours()/24)
	}
	return recording.Seconds(value), nil
}

// stretch is a stage before it is cut into epochs.
type stretch struct {
	annotations.Mark
	stage annotations.Stage
}

func (d *draft) finish(options Options) (File, error) {
	if len(d.entries) > MaxMarks {
		return File{}, fmt.Errorf("more than the limit of %d marks", MaxMarks)
	}
	meanings := map[annotations.Type]meaning{}
	for _, e := range d.entries {
		if _, seen := meanings[e.Type]; !seen {
			meanings[e.Type] = meaningOf(string(e.Type))
		}
	}
	digitsAreStages := d.digitsAreStages(options)
	codes, err := d.codesFor(options, meanings, digitsAreStages)
	if err != nil {
		return File{}, err
	}
	var stretches []stretch
	unknown := map[annotations.Type]int{}
	for _, e := range d.entries {
		if _, err := seconds(max(e.Onset.Abs(), e.Duration).Seconds()); err != nil {
			return File{}, fmt.Errorf("%q: %w", table.Excerpt(string(e.Type)), err)
		}
		e.State = cmp.Or(e.State, annotations.Manual)
		m := meanings[e.Type]
		code, isDigit := stageDigit(string(e.Type))
		// A short note such as "R" or "M" at one instant is no stage, unless it stands among stages.
		namesStage := m.isStage && (e.stageColumn || e.Duration >= 5*time.Second || e.Duration == 0 && m.stage != annotations.Unscored || len(e.Type) > 6)
		switch {
		case namesStage:
			stretches = append(stretches, stretch{e.Mark, m.stage})
		case e.stageColumn || isDigit && digitsAreStages:
			stage, known := codes[code]
			if !isDigit || !known {
				stage = annotations.Unscored
				unknown[e.Type]++
			}
			stretches = append(stretches, stretch{e.Mark, stage})
		default:
			if !m.isStage {
				e.Type, e.Channel = m.typeFor(e.Duration), cmp.Or(e.Channel, m.side)
			}
			d.Marks = append(d.Marks, e.Mark)
		}
	}
	for _, label := range slices.Sorted(maps.Keys(unknown)) {
		d.warnf("the stage %q has no known meaning; its %d entries are left unscored", table.Excerpt(string(label)), unknown[label])
	}
	if err := d.cutIntoEpochs(stretches, cmp.Or(options.Epoch, d.epoch)); err != nil {
		return File{}, err
	}
	err = d.keepScorer(options.Scorer)
	return d.File, err
}

// digitsAreStages reports whether bare digits outside a stage column are stages:
// the user says so, or they all last whole epochs.
func (d *draft) digitsAreStages(options Options) bool {
	found := false
	for _, e := range d.entries {
		if _, isDigit := stageDigit(string(e.Type)); isDigit && !e.stageColumn {
			if e.Duration == 0 || e.Duration%(10*time.Second) != 0 {
				return options.StageCodes != ""
			}
			found = true
		}
	}
	return found
}

func (d *draft) codesFor(options Options, meanings map[annotations.Type]meaning, digitsAreStages bool) (Codes, error) {
	if list := cmp.Or(d.codes, options.StageCodes); list != "" {
		return ParseCodes(list)
	}
	digits, named := map[int]bool{}, map[annotations.Stage]bool{}
	for _, e := range d.entries {
		if code, isDigit := stageDigit(string(e.Type)); isDigit && (e.stageColumn || digitsAreStages) {
			digits[code] = true
		} else if m := meanings[e.Type]; m.isStage {
			named[m.stage] = true
		}
	}
	// Beside a lettered W, the digits can only be the numbered stages.
	codes := Codes{1: annotations.N1, 2: annotations.N2, 3: annotations.N3}
	if named[annotations.REM] {
		codes[4] = annotations.N3
	}
	for code := range digits {
		if _, known := codes[code]; !known || !named[annotations.Wake] {
			return nil, &CodesError{slices.Sorted(maps.Keys(digits))}
		}
	}
	return codes, nil
}

// cutIntoEpochs adds one mark for each epoch of each stretch.
func (d *draft) cutIntoEpochs(stretches []stretch, epoch time.Duration) error {
	slices.SortStableFunc(stretches, func(a, b stretch) int { return cmp.Compare(a.Onset, b.Onset) })
	stretches = d.joinShort(stretches)
	if epoch == 0 {
		epoch = likelyEpoch(stretches)
	}
	offGrid := 0
	for i, s := range stretches {
		if s.Duration == 0 { // the file lists changes, so a stage holds until the next
			if s.Duration = epoch; i+1 < len(stretches) && !listsEpochs(stretches, epoch) {
				s.Duration = stretches[i+1].Onset - s.Onset
			}
		}
		if s.stage == annotations.Unscored {
			continue
		}
		last := i == len(stretches)-1
		if rest := s.Duration % epoch; min(rest, epoch-rest) > time.Second && !last {
			offGrid++
		}
		if len(d.Marks)+int(s.Duration/epoch) > MaxMarks {
			return fmt.Errorf("more than the limit of %d marks", MaxMarks)
		}
		for at := s.Onset; at < s.End() && (s.End()-at > time.Second || at == s.Onset); at += epoch {
			m := s.Mark
			m.Onset, m.Duration, m.Type, m.Channel = at, epoch, s.stage.Type(), ""
			if left := s.End() - at; left < epoch-time.Second {
				m.Duration = left
			}
			d.Marks = append(d.Marks, m)
		}
	}
	if offGrid > 0 {
		d.warnf("%d stages do not last a whole number of %g s epochs; they keep their own bounds", offGrid, epoch.Seconds())
	}
	return nil
}

// joinShort merges equal neighbours in a file that gives a stage every few seconds.
func (d *draft) joinShort(stretches []stretch) []stretch {
	if slices.ContainsFunc(stretches, func(s stretch) bool { return s.Duration == 0 || s.Duration > 10*time.Second }) {
		return stretches
	}
	var joined []stretch
	for _, s := range stretches {
		if last := len(joined) - 1; last >= 0 && joined[last].stage == s.stage && joined[last].End() == s.Onset {
			joined[last].Duration += s.Duration
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

// likelyEpoch is 20 s if more stretches fit that than 30 s.
func likelyEpoch(stretches []stretch) time.Duration {
	const short = 20 * time.Second
	lead := 0
	for i, s := range stretches {
		if s.Duration == 0 && i+1 < len(stretches) {
			s.Duration = stretches[i+1].Onset - s.Onset
		}
		if s.Duration.Round(time.Second)%short == 0 {
			lead++
		}
		if s.Duration.Round(time.Second)%annotations.DefaultEpoch == 0 {
			lead--
		}
	}
	if lead > 0 {
		return short
	}
	return annotations.DefaultEpoch
}

// listsEpochs reports whether a stage is ever repeated one epoch later, which a list of changes never does.
func listsEpochs(stretches []stretch, epoch time.Duration) bool {
	for i := 1; i < min(len(stretches), 200); i++ {
		if stretches[i].stage == stretches[i-1].stage && (stretches[i].Onset-stretches[i-1].Onset-epoch).Abs() < time.Second {
			return true
		}
	}
	return false
}

// keepScorer narrows the marks to one scorer. Without a name, all are kept
// unless two people have marked the same event.
func (d *draft) keepScorer(wanted string) error {
	var names []string
	for _, m := range d.Marks {
		if m.Scorer != "" && m.State != annotations.Candidate && !slices.Contains(names, m.Scorer) && len(names) < 100 {
			names = append(names, m.Scorer)
		}
	}
	if len(names) == 0 || wanted == "" && !scorersOverlap(d.Marks) {
		if strings.EqualFold(wanted, annotations.AutoScorer) {
			return nil
		}
		for i := range d.Marks {
			d.Marks[i].Scorer = cmp.Or(d.Marks[i].Scorer, wanted)
		}
		return nil
	}
	i, err := choose(names, wanted)
	if err != nil {
		return err
	}
	d.Marks = slices.DeleteFunc(d.Marks, func(m annotations.Mark) bool {
		return m.Scorer != "" && m.State != annotations.Candidate && m.Scorer != names[i]
	})
	return nil
}

func scorersOverlap(marks []annotations.Mark) bool {
	slices.SortStableFunc(marks, annotations.ByOnset)
	latest := map[annotations.Type]annotations.Mark{}
	for _, m := range marks {
		if m.Scorer == "" || m.State == annotations.Candidate {
			continue
		}
		kin := m.Type.Kin()[0]
		before, seen := latest[kin]
		if seen && before.Scorer != m.Scorer && before.End() > m.Onset && annotations.SameChannel(before.Channel, m.Channel) {
			return true
		}
		if !seen || m.End() > before.End() {
			latest[kin] = m
		}
	}
	return false
}
