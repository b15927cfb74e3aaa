package count_test

import (
	"testing"
	"time"

	"huso/annotations"
	"huso/app/report"
)

func TestNinetyPercentIsNotBelowNinetyHoweverItIsStored(t *testing.T) {
	for level, minutes := range map[float64]float64{89.97: 0, 89.9: 60} {
		signals := signalsOf(t, 1, channels{"SpO2": func(float64) float64 { return level }})
		expect(t, report.Summarise(staged(), report.Options{Signals: signals}), map[string]float64{"oxygen.below_90_min": minutes})
	}
	expect(
		t,
		report.Summarise(madeNight(), report.Options{}),
		map[string]float64{"oxygen.measured_min": null, "oxygen.hypoxic_burden": null},
	)
}

func TestTheSignalGivesTheFallsThatNobodyHasLookedFor(t *testing.T) {
	detected := func(least float64) annotations.Mark {
		m := inState(annotations.Candidate, desaturation(720, 20, 6))
		m.Origin = annotations.Origin{Detector: "desaturations", LeastFall: least}
		return m
	}
	moved := desaturation(2000, 20, 6)
	moved.ProposedOnset, moved.ProposedDuration = 720*time.Second, 20*time.Second
	for what, c := range map[string]struct {
		mark      annotations.Mark
		grownFrom time.Duration
		odi       float64
	}{
		"the detector has looked":  {mark: detected(0), odi: 1},
		"but only from 4 points":   {mark: detected(4), odi: 2},
		"but not at the new part":  {detected(0), time.Hour, 2},
		"a person has drawn one":   {mark: desaturation(2000, 20, 6), odi: 5},
		"a person has moved one":   {mark: moved, odi: 4},
		"a person has refused one": {mark: inState(annotations.Rejected, desaturation(720, 20, 6)), odi: 3},
	} {
		file := stored(staged(c.mark))
		file.GrownFrom = c.grownFrom
		t.Run(what, func(t *testing.T) {
			expect(t, report.Summarise(file, report.Options{Signals: madeSignals(t)}), map[string]float64{"oxygen.odi3": c.odi})
		})
	}
	bare := report.Summarise(stored(staged(detected(4))), report.Options{})
	expect(t, bare, map[string]float64{"oxygen.odi3": null, "oxygen.odi4": 1})
	if bare.Reasons["oxygen.odi3"] == "" || report.Summarise(stored(staged(detected(0))), report.Options{}).Reasons["oxygen.odi3"] != "" {
		t.Error(bare.Reasons)
	}
}

func TestEightyEightPercentIsAtOrBelowItHoweverItIsStored(t *testing.T) {
	signals := signalsOf(t, 1, channels{"SpO2": levels(88.03, 1500, 88.1)})
	expect(t, report.Summarise(staged(), report.Options{Signals: signals}), map[string]float64{"oxygen.at_or_below_88_min": 15})
}
