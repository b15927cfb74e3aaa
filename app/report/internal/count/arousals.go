package count

import (
	"slices"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/internal/number"
	"huso/internal/i18n"
)

// Arousals counts those that start in sleep.
type Arousals struct {
	Count        number.Figure                       `json:"count"`
	Index        number.Figure                       `json:"index"`
	ByCause      map[annotations.Cause]number.Figure `json:"by_cause"`
	IndexByCause map[annotations.Cause]number.Figure `json:"index_by_cause"`
	IndexByStage ByStage                             `json:"index_by_stage"`

	counted, overlapping int
}

var Causes = []annotations.Cause{
	annotations.ByBreathing,
	annotations.ByEffort,
	annotations.ByLimb,
	annotations.Spontaneous,
	annotations.ByOther,
}

func (n *night) arousals() Arousals {
	all := n.asleep(n.marks(annotations.Arousal))
	marks := rules.Once(all)
	scored := n.scored(annotations.Arousal)
	causeOf := rules.Causes(n.all(append(slices.Clone(annotations.BreathingTypes), annotations.LegMovement)...))
	for i, m := range marks {
		if m.Cause == "" {
			marks[i].Cause = causeOf(m.Span())
		} else if !slices.Contains(Causes, m.Cause) {
			marks[i].Cause = annotations.ByOther
		}
	}
	judged := n.judged(n.timeIn(annotations.Stages[1:]...), annotations.OfEEG, marks)
	a := Arousals{
		Count: number.KnownIf(scored, len(marks)), counted: len(marks), overlapping: len(all) - len(marks),
		ByCause: map[annotations.Cause]number.Figure{}, IndexByCause: map[annotations.Cause]number.Figure{},
	}
	a.Index = hourly(a.Count, judged)
	for _, cause := range Causes {
		a.ByCause[cause] = number.KnownIf(scored, countWhere(marks, func(m *annotations.Mark) bool { return m.Cause == cause }))
		a.IndexByCause[cause] = hourly(a.ByCause[cause], judged)
	}
	a.IndexByStage = byStage(func(stage annotations.Stage) number.Figure {
		inStage := countWhere(marks, func(m *annotations.Mark) bool { return n.stages.At(m.Onset) == stage })
		return hourly(number.KnownIf(scored, inStage), analysis.Common(judged, n.inStage[stage]))
	})
	n.because("arousals", !scored, i18n.Later("they have not been scored"))
	n.because("arousals", n.atHome(), i18n.Later("no stages are scored"))
	n.explainTime("arousals", judged)
	return a
}
