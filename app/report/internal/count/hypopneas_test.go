package count_test

import (
	"math"
	"slices"
	"testing"

	"huso/annotations"
	"huso/app"
	"huso/app/report"
	"huso/app/report/internal/count"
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

func TestEachRuleThatGivesNoIndexHasItsReason(t *testing.T) {
	byFour := inState(annotations.Candidate, mark(annotations.Hypopnea, 700, 20))
	byFour.Amplitude, byFour.Origin.LeastFall = annotations.Known(5), 4
	noValue := report.Options{Signals: signalsOf(t, 1, channels{"SpO2": levels(0), "C4-M1": math.Sin})}
	for _, c := range []struct {
		s           report.Summary
		three, four string
	}{
		{report.Summarise(staged(byFour), report.Options{}), "the hypopneas were detected by the 4% rule", ""},
		{report.Summarise(staged(mark(annotations.Hypopnea, 700, 20)), report.Options{}), "", "the desaturations' depths are not known"},
		{report.Summarise(stored(staged(mark(annotations.CentralApnea, 700, 20))), noValue), "", "no oximeter has a value"},
		{report.Summarise(madeNight(), report.Options{HypopneaRule: 4}), "", ""},
		{report.Summarise(madeNight(), report.Options{}), "", ""},
	} {
		if three, four := c.s.Reasons["breathing.by_rule.3"], c.s.Reasons["breathing.by_rule.4"]; three != c.three || four != c.four {
			t.Errorf("%q and %q, want %q and %q", three, four, c.three, c.four)
		}
	}
}

func TestRERAsAreZeroOnlyWhereTheDetectorHadArousals(t *testing.T) {
	apnea, arousal := mark(annotations.CentralApnea, 700, 20), mark(annotations.Arousal, 900, 5)
	expect(t, report.Summarise(stored(staged(apnea, arousal)), report.Options{}), map[string]float64{"breathing.reras": null})
	detected := stored(staged(inState(annotations.Candidate, apnea), arousal))
	expect(t, report.Summarise(detected, report.Options{}), map[string]float64{"breathing.reras": 0, "breathing.rdi": 1})
}

func TestRejectingItsDesaturationTakesAHypopneaOutOfTheFourPercentRule(t *testing.T) {
	hypopnea := inState(annotations.Accepted, mark(annotations.Hypopnea, 700, 20))
	hypopnea.Amplitude = annotations.Known(5)
	other := []annotations.Mark{mark(annotations.Hypopnea, 3000, 20), desaturation(3020, 20, 3)}
	for _, c := range []struct {
		falls []annotations.Mark
		by4   float64
	}{
		{[]annotations.Mark{inState(annotations.Rejected, desaturation(745, 20, 5))}, 0},
		{[]annotations.Mark{inState(annotations.Rejected, desaturation(755, 20, 5))}, 1},
		{[]annotations.Mark{inState(annotations.Candidate, desaturation(715, 20, 3)), inState(annotations.Rejected, desaturation(745, 20, 5))}, 1},
	} {
		file := stored(staged(slices.Concat(other, c.falls, []annotations.Mark{hypopnea})...))
		expect(t, report.Summarise(file, report.Options{}), map[string]float64{"breathing.by_rule.4": c.by4})
	}
}

func TestAHypopneaThatAPersonFoundVouchesForTimeWithoutAnOximeter(t *testing.T) {
	options := report.Options{
		Choice:  app.Choice{Kind: app.HomeTest},
		Signals: signalsOf(t, 1, channels{"SpO2": levels(96, 1800, 0, 3600, 96)}),
	}
	for kind, lost := range map[annotations.Type]float64{annotations.Hypopnea: 20, annotations.RERA: 30, annotations.CentralApnea: 30} {
		s := report.Summarise(stored(unstaged(mark(kind, 2700, 20))), options)
		if got := s.Ledger.Breathing.Minutes[count.OximeterLost]; !(math.Abs(float64(got)-lost) < 0.5) {
			t.Errorf("beside a %s, %.1f min are lost", kind, got)
		}
	}
}
