package count

import (
	"math"
	"slices"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/internal/number"
	"huso/internal/i18n"
	"huso/recording"
)

// Sleep is in minutes, but for the percentages, the count and the lights.
type Sleep struct {
	TRT               number.Figure `json:"trt_min"`
	TST               number.Figure `json:"tst_min"`
	Latency           number.Figure `json:"sleep_latency_min"`
	PersistentLatency number.Figure `json:"persistent_sleep_latency_min"`
	REMLatency        number.Figure `json:"rem_latency_min"`
	WASO              number.Figure `json:"waso_min"`
	Efficiency        number.Figure `json:"efficiency_pct"`
	StageMinutes      ByStage       `json:"stage_min"`
	StageShare        ByStage       `json:"stage_pct"`
	LightsOff         number.Figure `json:"lights_off_s"`
	LightsOn          number.Figure `json:"lights_on_s"`
	Awakenings        number.Figure `json:"awakenings"` // from sleep to W, the last one included
	Unscored          number.Figure `json:"unscored_min"`
	NotRecorded       number.Figure `json:"not_recorded_min"`
}

func (n *night) sleepFigures() Sleep {
	m := rules.Measure(n.stages, n.period)
	if !n.staged {
		m = rules.Measure(annotations.Hypnogram{}, n.markedPeriod())
	}
	minutesIn := func(stage annotations.Stage) number.Figure {
		if stage == annotations.NREM {
			return number.Figure(m.InN)
		}
		// Stage N may hold any depth, so none of one is not known.
		hidden := m.InN > 0 && m.InStage[stage] == 0 && slices.Contains(outsideR, stage)
		return number.KnownIf(!hidden, m.InStage[stage])
	}
	s := Sleep{
		TRT:               number.Figure(m.TRT),
		TST:               number.Figure(m.TST),
		Latency:           number.Figure(m.Latency),
		WASO:              number.Figure(m.WASO),
		PersistentLatency: number.Figure(m.PersistentLatency),
		REMLatency:        number.Figure(m.REMLatency),
		Efficiency:        ratio(100*m.TST, m.TRT),
		StageMinutes:      n.byStage(minutesIn),
		StageShare:        n.byStage(func(stage annotations.Stage) number.Figure { return ratio(100*float64(minutesIn(stage)), m.TST) }),
		LightsOff:         unknown,
		LightsOn:          unknown,
		NotRecorded:       unknown,
		Awakenings:        number.KnownIf(m.TST > 0, n.awakenings()),
		Unscored: number.KnownIf(
			n.staged,
			(n.period.Length() - analysis.Total(n.base) - analysis.Total(n.inStage[annotations.Wake])).Minutes(),
		),
	}
	delete(s.StageShare, annotations.Wake.String())
	if off := n.byType[annotations.LightsOff]; len(off) > 0 {
		s.LightsOff = number.Figure(off[0].Onset.Seconds())
	}
	if on := n.byType[annotations.LightsOn]; len(on) > 0 && !n.darkAgain() {
		s.LightsOn = number.Figure(on[len(on)-1].Onset.Seconds())
	}
	if n.signals != nil {
		s.NotRecorded = number.Figure((n.period.Length() - analysis.Shared(n.signals.recording.Channel(0).Runs, n.period)).Minutes())
	}
	n.because("sleep", math.IsNaN(m.TST), notStaged)
	n.because("sleep.stage_min", m.InN > 0, i18n.Later("some sleep is scored as N, of no known depth"))
	n.because("sleep.sleep_latency_min", m.TST == 0, i18n.Later("no sleep is scored"))
	n.because("sleep.rem_latency_min", m.TST > 0 && m.InStage[annotations.REM] == 0, i18n.Later("there is no R sleep"))
	return s
}

// awakenings looks past unscored epochs.
func (n *night) awakenings() (total int) {
	asleep := false
	for i, stage := range n.stages.Stages {
		if stage == annotations.Unscored || !n.stages.EpochSpan(i).Overlaps(n.period) {
			continue
		}
		if asleep && stage == annotations.Wake {
			total++
		}
		asleep = stage.Asleep()
	}
	return total
}

func (n *night) positionMinutes() ByPosition {
	if len(n.positions) == 0 && n.signals != nil && len(n.signals.recording.WithRole(recording.Position)) > 0 {
		n.because("position_min", true, i18n.Later("the position sensor's codes have not been given, and are never guessed"))
	}
	n.because("position_min", len(n.positions) == 0, i18n.Later("no body position is marked"))
	n.explainTime("position_min", n.base)
	return byPosition(func(position annotations.Type) number.Figure {
		return number.KnownIf(
			len(n.positions) > 0 && len(n.base) > 0,
			analysis.Total(analysis.Common(n.positions[position], n.base)).Minutes(),
		)
	})
}

// markedPeriod is the period of a study without stages if its lights on is marked, and else has no length.
func (n *night) markedPeriod() recording.Span {
	if n.lights.End == forever.End {
		return recording.Span{}
	}
	return n.period
}

// darkAgain reports whether the lights went on in the night, and then off for the rest of it.
func (n *night) darkAgain() bool {
	off, on := n.byType[annotations.LightsOff], n.byType[annotations.LightsOn]
	if len(off) == 0 || len(on) == 0 {
		return false
	}
	lastOn := on[len(on)-1].Onset
	return off[0].Onset < lastOn && lastOn <= off[len(off)-1].Onset
}
