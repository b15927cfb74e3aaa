package count

import (
	"slices"

	"huso/analysis/breathing"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/internal/number"
	"huso/internal/i18n"
	"huso/recording"
)

// events are the breathing events that count: those that start or end in sleep, each once.
type events struct {
	marks []annotations.Mark // apneas and the hypopneas of the rule in force
	reras int
	// by3 and by4 count apneas and hypopneas under each hypopnea rule.
	by3, by4 number.Figure
	rule     int
	scored   bool
	judged   []recording.Span // sleep or monitoring time with a sound sensor

	tooShort, short, overlapping int
}

// stageOf returns the sleep that an event starts in, or else ends in.
func (n *night) stageOf(m *annotations.Mark) annotations.Stage {
	if stage := n.stages.At(m.Onset); stage.Asleep() || !n.stages.At(max(m.Onset, m.End()-1)).Asleep() {
		return stage
	}
	return n.stages.At(m.End() - 1)
}

func (n *night) breathingEvents() events {
	e := events{scored: n.scored(annotations.BreathingTypes...)}
	all := n.marks(annotations.BreathingTypes...)
	long := slices.DeleteFunc(slices.Clone(all), rules.TooShortToCount)
	once := rules.Once(long)
	e.tooShort = len(all) - len(long)
	e.overlapping = len(long) - len(once)
	depths, measured := n.depthsAfter(once)
	scoredBy4, hypopneas := false, 0
	var by3, by4 []annotations.Mark
	for i, m := range once {
		switch {
		case !n.atHome() && !n.stageOf(&m).Asleep():
		case m.Type == annotations.RERA:
			e.reras++
		case m.Type == annotations.Hypopnea:
			scoredBy4 = scoredBy4 || m.Origin.LeastFall > annotations.SmallestFall
			by3, hypopneas = append(by3, m), hypopneas+1
			if deepEnough(depths[i], 4) {
				by4 = append(by4, m)
			}
		default:
			by3, by4 = append(by3, m), append(by4, m)
		}
	}
	has4 := measured || hypopneas == 0
	e.by3 = number.KnownIf(e.scored && !scoredBy4, len(by3))
	e.by4 = number.KnownIf(e.scored && has4, len(by4))
	n.because("breathing.by_rule.3", scoredBy4, i18n.Later("the hypopneas were detected by the 4% rule"))
	n.because("breathing.by_rule.4", !has4, i18n.Later("the desaturations' depths are not known"))
	switch e.marks, e.rule = by3, 3; {
	case n.options.HypopneaRule == 4 && has4:
		e.marks, e.rule = by4, 4
	case scoredBy4:
		e.rule = 4
	}
	e.short = countWhere(e.marks, func(m *annotations.Mark) bool { return m.Duration > 0 && m.Duration < rules.ShortestBreathingEvent })
	e.judged = n.judged(n.base, annotations.OfBreathing, e.marks)
	return e
}

func deepEnough(depth annotations.Measure, points float64) bool {
	return depth.Known && annotations.Mark{Amplitude: depth}.FallsBy(points)
}

// desaturations returns the whole recording's, each once: the marks, with depths from the signal where they state none,
// or if nobody has scored them the signal's own.
func (n *night) desaturations() []annotations.Mark {
	marks := rules.Once(n.byType[annotations.Desaturation])
	if n.signals == nil {
		return marks
	}
	for i, m := range marks {
		if fall, found := n.signals.oxygen.Within(m.Span()); found && !m.Amplitude.Known {
			// The scorer's word stands that it is one.
			marks[i].Amplitude = annotations.Known(max(fall.Depth, annotations.SmallestFall))
		}
	}
	for i := 0; i < len(n.signals.falls) && !n.scored(annotations.Desaturation); i++ {
		f := n.signals.falls[i]
		marks = append(marks, annotations.Mark{Onset: f.Start, Duration: f.Length(), Amplitude: annotations.Known(f.Depth)})
	}
	return marks
}

// depthsAfter returns the depth of the desaturation that each event bears, and whether depths are known at all.
func (n *night) depthsAfter(marks []annotations.Mark) (depths []annotations.Measure, measured bool) {
	falls := n.desaturations()
	causes := make([]breathing.Cause, len(marks))
	for i, m := range marks {
		causes[i] = breathing.Cause{Span: m.Span(), Apnea: m.Type != annotations.Hypopnea && m.Type != annotations.RERA}
	}
	for i, k := range breathing.Tie(causes, annotations.Spans(falls)) {
		depth := marks[i].Amplitude
		// A candidate's own depth is the detector's tie, and an imported one the laboratory's. A reviewed mark's may be stale.
		if stale := marks[i].State.Confirmed() && marks[i].Origin.Detector != "" && len(falls) > 0; stale || !depth.Known {
			depth = annotations.Measure{}
			if k >= 0 {
				depth = falls[k].Amplitude
			}
		}
		depths = append(depths, depth)
		measured = measured || depth.Known
	}
	return depths, measured || n.signals != nil && n.signals.oxygen != nil
}
