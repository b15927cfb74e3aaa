package count

import (
	"cmp"
	"maps"
	"slices"

	"huso/analysis"
	"huso/analysis/breathing"
	"huso/annotations"
	"huso/app"
	"huso/app/internal/number"
	"huso/internal/i18n"
	"huso/recording"
)

// Level is the figures at one pressure, in cmH2O. Lower is null unless it is bilevel.
type Level struct {
	Pressure     number.Figure                      `json:"pressure"`
	Lower        number.Figure                      `json:"lower_pressure"`
	Recorded     number.Figure                      `json:"recorded_min"`
	TST          number.Figure                      `json:"tst_min"`
	REM          number.Figure                      `json:"rem_min"`
	SupineREM    number.Figure                      `json:"supine_rem_min"`
	Events       map[annotations.Type]number.Figure `json:"events"`
	AHI          number.Figure                      `json:"ahi"`
	CentralIndex number.Figure                      `json:"central_index"`
	ArousalIndex number.Figure                      `json:"arousal_index"`
	Lowest       number.Figure                      `json:"min_pct"`
	Mean         number.Figure                      `json:"mean_pct"`
	Leak         number.Figure                      `json:"leak"` // the mean, in its channel's unit
}

// pressureSteps are those of a titration, or of a split night's second part.
func (n *night) pressureSteps() (steps []breathing.Step) {
	if !n.protocol.Kind.Titrates() {
		return nil
	}
	var sensed []breathing.Step
	if n.signals != nil {
		sensed = n.signals.further.pressures
	}
	within := recording.Span{Start: max(n.period.Start, n.protocol.Split), End: n.period.End}
	for _, step := range app.PressureSteps(n.all(annotations.PAPPressure), sensed, n.period.End) {
		if step.Span = step.Intersect(within); step.Length() > 0 {
			steps = append(steps, step)
		}
	}
	return steps
}

func (s *Summary) addTitration() {
	times := map[breathing.Pressure][]recording.Span{}
	for _, step := range s.night.pressureSteps() {
		times[step.Pressure] = append(times[step.Pressure], step.Span)
	}
	s.Titration = []Level{}
	rising := func(a, b breathing.Pressure) int {
		return cmp.Or(cmp.Compare(a.Upper, b.Upper), cmp.Compare(a.Lower, b.Lower))
	}
	for _, pressure := range slices.SortedFunc(maps.Keys(times), rising) {
		s.Titration = append(s.Titration, s.levelAt(pressure, union(times[pressure])))
	}
	s.night.because("titration", s.Protocol.Kind.Titrates() && len(times) == 0, i18n.Later("no channel or mark gives a pressure"))
}

// levelAt takes both sides of each index from the night's own accounts.
func (s *Summary) levelAt(pressure breathing.Pressure, spans []recording.Span) Level {
	n, e := s.night, s.Breathing.events
	minutes := func(known bool, of []recording.Span) number.Figure {
		return number.KnownIf(known, analysis.Total(analysis.Common(of, spans)).Minutes())
	}
	during := func(m *annotations.Mark) bool { return holds(spans, m.Onset) }
	rem := n.timeIn(annotations.REM)
	l := Level{
		Pressure: number.Figure(pressure.Upper), Lower: number.KnownIf(pressure.Lower > 0, pressure.Lower),
		Recorded: minutes(true, analysis.Without(spans, n.notRecorded())), TST: minutes(n.staged, n.base), REM: minutes(n.staged, rem),
		SupineREM: minutes(n.staged && len(n.positions) > 0, analysis.Common(rem, n.timeInPositions(annotations.Supine))),
		Events:    map[annotations.Type]number.Figure{}, AHI: n.indexIn(e, spans, during), Leak: unknown,
	}
	for _, kind := range EventKinds {
		counted := countWhere(e.marks, func(m *annotations.Mark) bool { return m.Type == kind && during(m) })
		l.Events[kind] = number.KnownIf(s.Breathing.Kinds[kind].Count.Known(), counted)
	}
	l.CentralIndex = hourly(l.Events[annotations.CentralApnea], analysis.Common(e.time, spans))
	aroused := number.KnownIf(s.Arousals.Count.Known(), countWhere(s.Arousals.marks, during))
	l.ArousalIndex = hourly(aroused, analysis.Common(s.Ledger.Arousals.books.counted(), spans))
	oxygen := valuesIn(n.saturation, analysis.Common(s.Ledger.Oxygen.books.counted(), spans))
	l.Lowest, _ = extremesOf(oxygen)
	l.Mean = meanOf(oxygen)
	if n.signals != nil {
		l.Leak = meanOf(valuesIn(n.signals.further.leak, spans))
	}
	return l
}
