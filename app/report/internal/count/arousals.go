package count

import (
	"slices"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/internal/number"
	"huso/internal/i18n"
)

// Arousals counts those between the lights, in epochs of wake too, per hour of sleep.
type Arousals struct {
	Count        number.Figure                       `json:"count"`
	Index        number.Figure                       `json:"index"`
	ByCause      map[annotations.Cause]number.Figure `json:"by_cause"`
	IndexByCause map[annotations.Cause]number.Figure `json:"index_by_cause"`
	IndexByStage ByStage                             `json:"index_by_stage"`

	// InSleep and IndexInSleep leave out those that start in an epoch of wake.
	InSleep      number.Figure `json:"count_in_sleep"`
	IndexInSleep number.Figure `json:"index_in_sleep"`

	marks   []annotations.Mark
	account Account
}

var Causes = []annotations.Cause{
	annotations.ByBreathing,
	annotations.ByEffort,
	annotations.ByLimb,
	annotations.Spontaneous,
	annotations.ByOther,
}

func (n *night) arousals() Arousals {
	b := n.openBooks(annotations.Arousal)
	all := b.once(n.all(annotations.Arousal))
	b.lose(n.losses[annotations.OfEEG], SensorLost, all)
	marks := b.keep(all, OutsideTime, func(m *annotations.Mark) bool {
		return b.inTime(m) && (n.asleepAt(m.Onset) || n.staged && n.stages.At(m.Onset) == annotations.Wake)
	})
	n.giveCauses(marks)
	counted := func(passes func(*annotations.Mark) bool) number.Figure {
		return number.KnownIf(n.scored(annotations.Arousal), countWhere(marks, passes))
	}
	a := Arousals{
		Count:   counted(func(*annotations.Mark) bool { return true }),
		InSleep: counted(func(m *annotations.Mark) bool { return n.asleepAt(m.Onset) }),
		ByCause: map[annotations.Cause]number.Figure{}, IndexByCause: map[annotations.Cause]number.Figure{},
		marks: marks, account: b.close(marks),
	}
	a.Index = hourly(a.Count, b.counted())
	a.IndexInSleep = hourly(a.InSleep, b.counted())
	for _, cause := range Causes {
		a.ByCause[cause] = counted(func(m *annotations.Mark) bool { return m.Cause == cause })
		a.IndexByCause[cause] = hourly(a.ByCause[cause], b.counted())
	}
	a.IndexByStage = n.byStage(func(stage annotations.Stage) number.Figure {
		inStage := counted(func(m *annotations.Mark) bool { return n.stages.At(m.Onset) == stage })
		return hourly(inStage, analysis.Common(b.counted(), n.timeIn(stage)))
	})
	n.explainUnscored("arousals", annotations.Arousal, i18n.Later("they have not been scored"))
	n.because("arousals", !n.staged, notStaged)
	n.explainTime("arousals", b.counted())
	return a
}

// giveCauses keeps the cause that an imported arousal states. Any other follows from the marks that are counted.
func (n *night) giveCauses(arousals []annotations.Mark) {
	if len(arousals) == 0 {
		return
	}
	causeOf := rules.Causes(n.all(append(slices.Clone(annotations.BreathingTypes), annotations.LegMovement)...))
	for i, m := range arousals {
		if m.Cause == "" || m.Origin.Detector != "" {
			arousals[i].Cause = causeOf(m.Span())
		} else if !slices.Contains(Causes, m.Cause) {
			arousals[i].Cause = annotations.ByOther
		}
	}
}
