package draft

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"time"

	"huso/annotations"
	"huso/recording"
)

const (
	ShortestStage = 5 * time.Second
	gridTolerance = time.Second
)

// findStages decides which entries are stages. The rest are events or notes, even if they read "REM".
func (d *Draft) findStages(options Options) {
	digitsAreStages := d.digitsAreStages(options)
	var lasting, instants []*Entry
	for i := range d.Entries {
		e := &d.Entries[i]
		m := e.meaning
		_, isDigit := StageDigit(e.label)
		anEvent := m.Type != "" && !m.Spoilt && m.Strange == 0 && !d.Account.Untimed
		switch {
		case e.StageColumn:
			e.isStage = !anEvent
		case isDigit && !m.mapped:
			e.isStage = digitsAreStages
		case !m.IsStage && !m.SaysStage:
		case e.Duration >= ShortestStage || e.ToTheEnd || e.Duration > longestInstant && m.SaysStage:
			e.isStage = true
		case e.Duration <= longestInstant && (m.SaysStage || !d.OwnTable):
			instants = append(instants, e)
		}
		if e.isStage {
			lasting = append(lasting, e)
		}
	}
	d.findStagesAmongInstants(instants, lasting)
	demoteOffGrid(lasting)
}

// findStagesAmongInstants tells a list of stage changes from notes. Changes lie on a grid of
// epochs, are worded alike, and are not found where stages have durations.
func (d *Draft) findStagesAmongInstants(instants, lasting []*Entry) {
	formal := slices.DeleteFunc(slices.Clone(instants), func(e *Entry) bool { return !e.meaning.SaysStage })
	// Some systems write Stage1 and Stage2 beside a bare Wake and REM.
	alwaysFormal := 2*len(formal) >= len(instants) && slices.ContainsFunc(formal, func(e *Entry) bool {
		return e.meaning.Stage == annotations.Wake || e.meaning.Stage == annotations.REM
	})
	onGrid, gridShare := commonGrid(instants)
	if len(lasting) > 0 && len(lasting) >= len(formal) {
		covered := coverage(lasting)
		onGrid, _ = commonGrid(lasting)
		for _, e := range formal {
			e.isStage = onGrid(e) && !covered(e.Onset+gridTolerance)
		}
		return
	}
	const mostOfThem = 0.6
	onlyStages := len(instants) == len(d.Entries)
	regular := len(instants) > 1 && gridShare >= mostOfThem
	for _, e := range instants {
		switch {
		case e.meaning.SaysStage:
			e.isStage = e.meaning.IsStage || len(instants) > 1 && onGrid(e)
		case alwaysFormal:
		case regular:
			e.isStage = onGrid(e)
		default:
			e.isStage = onlyStages && len(instants) > 2
		}
		if e.isStage {
			e.Duration = 0
		}
	}
}

// demoteOffGrid makes a note of a bare "awake" that starts in mid-epoch over a scored stage.
func demoteOffGrid(lasting []*Entry) {
	onGrid, _ := commonGrid(lasting)
	covered := coverage(slices.DeleteFunc(slices.Clone(lasting), func(e *Entry) bool { return !onGrid(e) }))
	for _, e := range lasting {
		if !e.StageColumn && !e.meaning.SaysStage && e.meaning.IsStage && e.Scorer == "" && !onGrid(e) && covered(e.Span().Middle()) {
			e.isStage = false
		}
	}
}

// commonGrid finds the epochs of 30 or 20 s on which most entries start, and the share that do.
func commonGrid(entries []*Entry) (on func(*Entry) bool, share float64) {
	var origin, epoch time.Duration = 0, annotations.DefaultEpoch
	most := 0
	for _, length := range []time.Duration{annotations.DefaultEpoch, ShortEpoch} {
		votes := map[time.Duration]int{}
		for _, e := range entries {
			phase := (e.Onset%length + length).Round(time.Second) % length
			votes[phase]++
			if votes[phase] > most {
				origin, epoch, most = phase, length, votes[phase]
			}
		}
	}
	return func(e *Entry) bool {
		lead := e.Onset - origin
		return (lead - lead.Round(epoch)).Abs() <= gridTolerance
	}, float64(most) / float64(max(1, len(entries)))
}

// coverage returns whether an instant lies within any of some entries.
func coverage(entries []*Entry) func(time.Duration) bool {
	spans := make([]recording.Span, len(entries))
	for i, e := range entries {
		spans[i] = e.Span()
	}
	slices.SortFunc(spans, func(a, b recording.Span) int { return cmp.Compare(a.Start, b.Start) })
	for i := 1; i < len(spans); i++ {
		spans[i].End = max(spans[i].End, spans[i-1].End)
	}
	return func(t time.Duration) bool {
		i := sort.Search(len(spans), func(i int) bool { return spans[i].End > t })
		return i < len(spans) && spans[i].Start <= t
	}
}

// nameStages gives each stage its type, which is NoStage for an epoch that has none.
func (d *Draft) nameStages(options Options) error {
	codes, err := d.codesFor(options)
	if err != nil {
		return err
	}
	for i := range d.Entries {
		e := &d.Entries[i]
		if !e.isStage {
			continue
		}
		stage := e.meaning.Stage
		known := e.meaning.IsStage || e.meaning.Spoilt
		if code, isDigit := StageDigit(e.label); isDigit && !known {
			stage, known = codes[code]
		}
		if e.label == "N" && !known { // among stages, the letter is one
			stage, known = annotations.NREM, true
		}
		e.Type = NoStage
		if stage != annotations.Unscored {
			e.Type = stage.Type()
		} else if !known {
			e.fate = Reported
		}
	}
	return nil
}

// digitsAreStages reports whether bare digits outside a stage column are stages:
// the user says so, or they all last whole epochs.
func (d *Draft) digitsAreStages(options Options) bool {
	found := false
	for i := range d.Entries {
		e := &d.Entries[i]
		if _, isDigit := StageDigit(e.label); isDigit && !e.StageColumn {
			if e.Duration == 0 || e.Duration%(10*time.Second) != 0 {
				return options.StageCodes != ""
			}
			found = true
		}
	}
	return found
}

func (d *Draft) codesFor(options Options) (Codes, error) {
	if list := cmp.Or(d.Codes, options.StageCodes); list != "" {
		return ParseCodes(list)
	}
	digits := map[int]bool{}
	named := map[annotations.Stage]bool{}
	for i := range d.Entries {
		switch e := &d.Entries[i]; {
		case !e.isStage:
		case e.meaning.IsStage:
			named[e.meaning.Stage] = true
		default:
			if code, isDigit := StageDigit(e.label); isDigit {
				digits[code] = true
			}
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
