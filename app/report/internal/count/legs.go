package count

import (
	"slices"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/figure"
	"huso/app/internal/number"
	"huso/internal/i18n"
	"huso/recording"
)

// Legs counts movements. PLM is all periodic movements; PLMS those that start in sleep.
type Legs struct {
	Rules              rules.PLMRules `json:"rules"`
	Movements          int            `json:"movements"`
	Candidates         int            `json:"candidates"`
	CandidatesInSleep  int            `json:"candidates_in_sleep"`
	Bilateral          int            `json:"bilateral"`
	Respiratory        int            `json:"respiratory"`
	Series             int            `json:"series"`
	PLM                int            `json:"plm"`
	PLMS               int            `json:"plms"`
	WithoutRespiratory int            `json:"plms_without_respiratory"`
	WithArousal        int            `json:"plms_with_arousal"`
	Index              number.Figure  `json:"plms_index"`
	WakeIndex          number.Figure  `json:"plmw_index"`
	ArousalIndex       number.Figure  `json:"plms_arousal_index"`
	Periodicity        number.Figure  `json:"periodicity_index"`
	IndexByStage       ByStage        `json:"plm_index_by_stage"`
	ArousalByStage     ByStage        `json:"plm_arousal_index_by_stage"`
	PeriodicityByStage ByStage        `json:"periodicity_index_by_stage"`
	// Intervals counts onset-to-onset intervals in bins of 2 s from 0 to 100 s.
	Intervals []int `json:"interval_histogram"`

	unscored bool
}

// MarshalJSON gives null for the counts where nobody has looked for movements.
func (l Legs) MarshalJSON() ([]byte, error) {
	type plain Legs
	if !l.unscored {
		return nullCounts(plain(l))
	}
	l.Intervals = nil
	return nullCounts(plain(l), "movements", "candidates", "candidates_in_sleep", "bilateral", "respiratory", "series",
		"plm", "plms", "plms_without_respiratory", "plms_with_arousal")
}

const intervalBin = 2 // s

// judgedMovements opens the books, and returns the marks that series are built of.
func (n *night) judgedMovements(r rules.PLMRules) (*books, []annotations.Mark) {
	b := n.openBooks(annotations.LegMovement)
	if r.PerHourRecorded() && n.staged {
		b.time[Counted] = union(
			b.counted(),
			b.time[Awake],
			analysis.Without(analysis.Common(b.time[Unscored], []recording.Span{n.period}), b.spoilt),
		)
		b.time[Awake], b.time[Unscored] = nil, analysis.Without(b.time[Unscored], b.counted())
	}
	all := n.all(annotations.LegMovement)
	b.lose(n.losses[annotations.OfLegs], SensorLost, all)
	return b, b.keep(all, OutsideTime, func(m *annotations.Mark) bool { return b.inTime(m) && (n.staged || n.asleepAt(m.Onset)) })
}

func (n *night) legs(r rules.PLMRules) (Legs, Account) {
	b, marks := n.judgedMovements(r)
	plm := n.findPLM(marks, r)
	l, tallies := tallyMovements(plm)
	l.unscored = !n.scored(annotations.LegMovement)
	inIndex := n.fileMovements(b, marks, plm)

	perHour := func(count int, spans []recording.Span) number.Figure {
		return hourly(number.KnownIf(!l.unscored, count), spans)
	}
	judgedIn := func(stages ...annotations.Stage) []recording.Span {
		return analysis.Without(n.timeIn(stages...), b.spoilt)
	}
	l.Index = perHour(len(inIndex), judgedIn(annotations.SleepStages...))
	l.ArousalIndex = number.KnownIf(n.scored(annotations.Arousal), perHour(l.WithArousal, judgedIn(annotations.SleepStages...)))
	l.Periodicity = ratio(float64(l.PLMS), float64(l.CandidatesInSleep))
	if r.PerHourRecorded() {
		l.Index = perHour(len(inIndex), b.counted())
		l.Periodicity = ratio(float64(l.PLM), float64(l.Candidates))
	}
	byStage := func(figure func(tally, []recording.Span) number.Figure) ByStage {
		return n.byStage(func(s annotations.Stage) number.Figure {
			uncounted := s == annotations.Wake && r.SleepOnly() // which is not the same as none
			return number.KnownIf(!uncounted, figure(tallies[s], judgedIn(s)))
		})
	}
	l.IndexByStage = byStage(func(t tally, spans []recording.Span) number.Figure { return perHour(t.periodic, spans) })
	l.ArousalByStage = byStage(func(t tally, spans []recording.Span) number.Figure {
		return number.KnownIf(n.scored(annotations.Arousal), perHour(t.aroused, spans))
	})
	l.PeriodicityByStage = byStage(func(t tally, _ []recording.Span) number.Figure {
		return ratio(float64(t.periodic), float64(t.candidates))
	})
	l.WakeIndex = l.IndexByStage[annotations.Wake.String()]

	n.explainUnscored("legs", annotations.LegMovement, i18n.Later("they have not been scored"))
	n.because("legs", !n.staged && !r.PerHourRecorded(), notStaged)
	n.explainTime("legs", b.counted())
	n.because("legs.plms_arousal_index", l.Index.Known() && !n.scored(annotations.Arousal), i18n.Later("arousals have not been scored"))
	return l, b.close(inIndex)
}

// findPLM numbers the marks by their place, since those of a bare file have no IDs.
func (n *night) findPLM(movements []annotations.Mark, r rules.PLMRules) rules.PLM {
	marks := slices.Clone(movements)
	for i := range marks {
		marks[i].ID = int64(i)
	}
	marks = append(marks, n.marks(append([]annotations.Type{annotations.Arousal}, annotations.RespiratoryTypes...)...)...)
	return rules.FindPLM(marks, n.stages, r)
}

// fileMovements files the marks that are not in the index, and returns one mark for each movement that is.
func (n *night) fileMovements(b *books, marks []annotations.Mark, plm rules.PLM) (inIndex []annotations.Mark) {
	headings := slices.Repeat([]Heading{ShortOrOverlapping}, len(marks))
	for _, m := range plm.Movements {
		switch first := m.Marks[0]; {
		case !plm.Rules.PerHourRecorded() && !m.Stage.Asleep(), plm.Rules.PerHourRecorded() && n.staged && !n.period.Contains(m.Start):
			headings[first] = OutsideTime
		case !m.Periodic():
			headings[first] = OtherRule
		default:
			headings[first] = Counted
		}
	}
	for i, heading := range headings {
		if heading == Counted {
			inIndex = append(inIndex, marks[i])
		} else {
			b.file(&marks[i], heading)
		}
	}
	return inIndex
}

// tally counts one stage's movements.
type tally struct{ candidates, periodic, aroused int }

func tallyMovements(plm rules.PLM) (Legs, map[annotations.Stage]tally) {
	l := Legs{Rules: plm.Rules, Movements: len(plm.Movements), Series: len(plm.Series), Intervals: make([]int, 50)}
	tallies := map[annotations.Stage]tally{}
	count := func(total *int, holds bool) {
		if holds {
			*total++
		}
	}
	for _, m := range plm.Movements {
		inSleep := m.Stage.Asleep()
		count(&l.Candidates, m.Candidate)
		count(&l.CandidatesInSleep, m.Candidate && inSleep)
		count(&l.Bilateral, m.Bilateral)
		count(&l.Respiratory, m.Respiratory)
		count(&l.PLM, m.Periodic())
		count(&l.PLMS, m.Periodic() && inSleep)
		count(&l.WithoutRespiratory, m.PeriodicWithoutRespiratory && inSleep)
		count(&l.WithArousal, m.Periodic() && inSleep && m.Arousal)
		t := tallies[m.Stage]
		count(&t.candidates, m.Candidate)
		count(&t.periodic, m.Periodic())
		count(&t.aroused, m.Periodic() && m.Arousal)
		tallies[m.Stage] = t
		if bin := int(m.Interval.Seconds() / intervalBin); m.Interval > 0 && bin < len(l.Intervals) {
			l.Intervals[bin]++
		}
	}
	return l, tallies
}

// IntervalPanel is the histogram of intervals, with the periodic range shaded.
func (l Legs) IntervalPanel() figure.Panel {
	bars := figure.Series{X: figure.Steps(len(l.Intervals), intervalBin/2, intervalBin), Style: figure.Bars, Colour: figure.Violet}
	for _, count := range l.Intervals {
		bars.Y = append(bars.Y, float64(count))
	}
	return figure.Panel{
		Title:  i18n.T("Intervals between leg movements"),
		XLabel: i18n.T("Onset to onset (s)"),
		YLabel: i18n.T("Movements"),
		Series: []figure.Series{bars},
		Bands:  []figure.Band{{From: l.Rules.ShortestInterval().Seconds(), To: rules.LongestInterval.Seconds(), Colour: figure.Faint}},
	}
}
