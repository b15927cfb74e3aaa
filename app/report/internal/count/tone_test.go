package count_test

import (
	"math"
	"testing"

	"huso/annotations"
	"huso/app/report"
)

func TestTheAtoniaIndexIsOfTheSecondsOfRThatAreClear(t *testing.T) {
	// Each 10 s have 6 at rest, 2 of a little tone and 2 of much.
	chin := func(s float64) float64 {
		return levels(0.3, 6, 2.6, 8, 10)(math.Mod(s, 10)) * math.Sin(2*math.Pi*31*s)
	}
	options := report.Options{Signals: signalsOf(t, 100, channels{"Chin": chin})}
	whole := report.Summarise(staged(), options)
	expect(t, whole, map[string]float64{"atonia.index": 0.75, "atonia.seconds": 900})
	expect(
		t,
		report.Summarise(staged(artifact("Chin", 3600, 450)), options),
		map[string]float64{"atonia.index": 0.75, "atonia.seconds": 450},
	)
	for reason, s := range map[string]report.Summary{
		"":                                whole,
		"there is no R sleep":             report.Summarise(unstaged(mark(annotations.N2.Type(), 0, 5400)), options),
		"its sensors are lost throughout": report.Summarise(staged(artifact("Chin", 0, 5400)), options),
	} {
		if s.Reasons["atonia"] != reason {
			t.Errorf("%q, want %q", s.Reasons["atonia"], reason)
		}
	}
}
