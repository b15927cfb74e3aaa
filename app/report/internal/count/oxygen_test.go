package count_test

import (
	"testing"

	"huso/app/report"
)

func TestNinetyPercentIsNotBelowNinetyHoweverItIsStored(t *testing.T) {
	for level, minutes := range map[float64]float64{89.97: 0, 89.9: 60} {
		signals := signalsOf(t, 1, map[string]func(float64) float64{"SpO2": func(float64) float64 { return level }})
		expect(t, report.Summarise(staged(), report.Options{Signals: signals}), map[string]float64{"oxygen.below_90_min": minutes})
	}
	expect(
		t,
		report.Summarise(madeNight(), report.Options{}),
		map[string]float64{"oxygen.measured_min": null, "oxygen.hypoxic_burden": null},
	)
}
