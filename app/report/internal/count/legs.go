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
}

const intervalBin = 2 // s

func (n *night) legs(r rules.PLMRules) Legs {
	marks := n.marks(slices.Concat([]annotations.Type{annotations.LegMovement, annotations.Arousal}, annotations.RespiratoryTypes)...)
	plm := rules.FindPLM(marks, n.stages, r)
	judged := n.judged([]recording.Span{n.period}, annotations.OfLegs, n.byType[annotations.LegMovement])
	minutesIn := func(stages ...annotations.Stage) float64 {
		return analysis.Total(analysis.Common(judged, n.timeIn(stages...))).Minutes()
	}
	asleep := minutesIn(annotations.Stages[1:]...)
	n.because("legs", !n.scored(annotations.LegMovement), i18n.Later("they have not been scored"))
	n.because("legs", n.atHome() && !r.PerHourRecorded(), i18n.Later("no stages are scored"))
	l := Legs{Rules: r, Movements: len(plm.Movements), Series: len(plm.Series), Intervals: make([]int, 50)}
	var candidates, periodic, aroused [6]int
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
		count(&candidates[m.Stage], m.Candidate)
		count(&periodic[m.Stage], m.Periodic())
		count(&aroused[m.Stage], m.Periodic() && m.Arousal)
		if bin := int(m.Interval.Seconds() / intervalBin); m.Interval > 0 && bin < len(l.Intervals) {
			l.Intervals[bin]++
		}
	}
	scored := n.scored(annotations.LegMovement)
	perHour := func(count int, minutes float64) number.Figure {
		return ratio(float64(number.KnownIf(scored, count)), minutes/60)
	}
	l.Index, l.ArousalIndex = perHour(l.PLMS, asleep), perHour(l.WithArousal, asleep)
	l.Periodicity = ratio(float64(l.PLMS), float64(l.CandidatesInSleep))
	if r.PerHourRecorded() {
		l.Index = perHour(l.PLM, analysis.Total(judged).Minutes())
		l.Periodicity = ratio(float64(l.PLM), float64(l.Candidates))
	}
	l.IndexByStage = byStage(func(s annotations.Stage) number.Figure { return perHour(periodic[s], minutesIn(s)) })
	l.ArousalByStage = byStage(func(s annotations.Stage) number.Figure { return perHour(aroused[s], minutesIn(s)) })
	l.PeriodicityByStage = byStage(func(s annotations.Stage) number.Figure { return ratio(float64(periodic[s]), float64(candidates[s])) })
	if r.SleepOnly() { // wake is not counted, which is not the same as none
		for _, figures := range []ByStage{l.IndexByStage, l.ArousalByStage, l.PeriodicityByStage} {
			figures[annotations.Wake.String()] = ratio(0, 0)
		}
	}
	l.WakeIndex = l.IndexByStage[annotations.Wake.String()]
	return l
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
