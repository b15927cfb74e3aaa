package count_test

import (
	"testing"

	"huso/annotations"
	"huso/app/report"
)

func TestHypopneasDetectedByFourPercentGiveNoIndexByThree(t *testing.T) {
	for fall, want := range map[float64]map[string]float64{
		0: {"breathing.hypopnea_rule": 3, "breathing.by_rule.3": 1, "breathing.by_rule.4": 1},
		4: {"breathing.hypopnea_rule": 4, "breathing.by_rule.3": null, "breathing.by_rule.4": 1},
	} {
		m := mark(annotations.Hypopnea, 700, 20)
		m.State = annotations.Candidate
		m.Amplitude = annotations.Known(
			5,
		)
		m.Origin = annotations.Origin{
			Detector:  "breathing",
			LeastFall: fall,
		}
		expect(t, report.Summarise(staged(m), report.Options{}), want)
	}
}

func TestADetectedHypopneaTakesItsDepthFromTheDesaturationThatFollowsItNow(t *testing.T) {
	for what, c := range map[string]struct {
		state    annotations.State
		detector string
		falls    []annotations.Mark
		by4      float64
	}{
		"a candidate takes the new":     {annotations.Candidate, "breathing", []annotations.Mark{desaturation(720, 20, 3)}, 0},
		"an imported one keeps its own": {annotations.Manual, "", []annotations.Mark{desaturation(720, 20, 3)}, 1},
		"a reviewed one takes the new":  {annotations.Accepted, "breathing", []annotations.Mark{desaturation(720, 20, 3)}, 0},
		"unless none is scored":         {annotations.Accepted, "breathing", nil, 1},
	} {
		m := mark(annotations.Hypopnea, 700, 20)
		m.State = c.state
		m.Amplitude = annotations.Known(5)
		m.Origin.Detector = c.detector
		t.Run(what, func(t *testing.T) {
			expect(t, report.Summarise(staged(append(c.falls, m)...), report.Options{}), map[string]float64{"breathing.by_rule.4": c.by4})
		})
	}
}

func TestWithoutScoredDesaturationsTheOximeterGivesThem(t *testing.T) {
	hypopneas := staged(mark(annotations.Hypopnea, 700, 20), mark(annotations.Hypopnea, 1300, 20), mark(annotations.Hypopnea, 2000, 20))
	expect(t, report.Summarise(hypopneas, report.Options{Signals: madeSignals(t)}), map[string]float64{
		"breathing.by_rule.4": 1, "oxygen.odi3": 4, "oxygen.odi4": 3, "breathing.desaturations": 4, "breathing.desaturation_index": 4,
	})
	noFall := staged(mark(annotations.Hypopnea, 2000, 20))
	expect(t, report.Summarise(noFall, report.Options{Signals: madeSignals(t)}), map[string]float64{"breathing.by_rule.4": 0})
	expect(
		t,
		report.Summarise(staged(mark(annotations.CentralApnea, 2000, 20)), report.Options{}),
		map[string]float64{"breathing.by_rule.4": 1},
	)
}
