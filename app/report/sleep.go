package report

import (
	"huso/analysis"
	"huso/annotations"
	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
)

// Sleep is in minutes, but for the percentages, the count and the lights.
type Sleep struct {
	TRT               app.Figure `json:"trt_min"`
	TST               app.Figure `json:"tst_min"`
	Latency           app.Figure `json:"sleep_latency_min"`
	PersistentLatency app.Figure `json:"persistent_sleep_latency_min"`
	REMLatency        app.Figure `json:"rem_latency_min"`
	WASO              app.Figure `json:"waso_min"`
	Efficiency        app.Figure `json:"efficiency_pct"`
	StageMinutes      ByStage    `json:"stage_min"`
	StageShare        ByStage    `json:"stage_pct"`
	LightsOff         app.Figure `json:"lights_off_s"`
	LightsOn          app.Figure `json:"lights_on_s"`
	Awakenings        app.Figure `json:"awakenings"` // from sleep to W, the last one included
	Unscored          app.Figure `json:"unscored_min"`
	NotRecorded       app.Figure `json:"not_recorded_min"`
}

func (n *night) sleepFigures() Sleep {
	m := n.sleep
	s := Sleep{
		TRT: app.Figure(m.TRT), TST: app.Figure(m.TST), Latency: app.Figure(m.Latency), WASO: app.Figure(m.WASO),
		PersistentLatency: app.Figure(m.PersistentLatency), REMLatency: app.Figure(m.REMLatency), Efficiency: ratio(100*m.TST, m.TRT),
		StageMinutes: byStage(func(stage annotations.Stage) app.Figure { return app.Figure(m.InStage[stage]) }),
		StageShare:   byStage(func(stage annotations.Stage) app.Figure { return ratio(100*m.InStage[stage], m.TST) }),
		LightsOff:    unknown, LightsOn: unknown, NotRecorded: unknown,
		Awakenings: knownIf(m.TST > 0, n.awakenings()),
		Unscored:   knownIf(!n.atHome(), (n.period.Length() - analysis.Total(n.timeIn(annotations.Stages...))).Minutes()),
	}
	delete(s.StageShare, annotations.Wake.String())
	if off := n.byType[annotations.LightsOff]; len(off) > 0 {
		s.LightsOff = app.Figure(off[0].Onset.Seconds())
	}
	if on := n.byType[annotations.LightsOn]; len(on) > 0 {
		s.LightsOn = app.Figure(on[len(on)-1].Onset.Seconds())
	}
	if n.signals != nil {
		s.NotRecorded = app.Figure((n.period.Length() - analysis.Shared(n.signals.recording.Channel(0).Runs, n.period)).Minutes())
	}
	n.because("sleep", n.atHome(), i18n.Later("no stages are scored"))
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
	return byPosition(func(position annotations.Type) app.Figure {
		return knownIf(len(n.positions) > 0 && len(n.base) > 0, analysis.Total(analysis.Common(n.positions[position], n.base)).Minutes())
	})
}
