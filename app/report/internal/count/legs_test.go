package count_test

import (
	"slices"
	"testing"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/report"
)

func movements(onsets ...float64) (marks []annotations.Mark) {
	for _, onset := range onsets {
		marks = append(marks, mark(annotations.LegMovement, onset, 1))
	}
	return marks
}

func TestIntervalsAreCountedInBinsOfTwoSecondsUpToAHundred(t *testing.T) {
	legs := report.Summarise(staged(movements(700, 720, 741, 763, 862, 962)...), report.Options{}).Legs
	want := make([]int, 50)
	want[10], want[11], want[49] = 2, 1, 1
	if !slices.Equal(legs.Intervals, want) {
		t.Error(legs.Intervals)
	}
	if bars := legs.IntervalPanel().Series[0]; bars.X[10] != 21 || bars.Y[10] != 2 {
		t.Errorf("the eleventh bar is %g high at %g s", bars.Y[10], bars.X[10])
	}
}

func TestEachSetOfLegRulesHasItsOwnHours(t *testing.T) {
	// A series of four in sleep, one of four in wake, and a lone movement.
	file := staged(movements(100, 120, 140, 160, 700, 720, 740, 760, 1500)...)
	expect(
		t,
		report.Summarise(file, report.Options{PLMRules: rules.AASM}),
		map[string]float64{"legs.plms_index": 4, "legs.plmw_index": null},
	)
	expect(
		t,
		report.Summarise(file, report.Options{}),
		map[string]float64{"legs.plms_index": 4, "legs.plmw_index": 4 / (25.0 / 60), "legs.periodicity_index": 0.8},
	)
	expect(
		t,
		report.Summarise(file, report.Options{PLMRules: rules.Classic}),
		map[string]float64{"legs.plms_index": 8 / 1.5, "legs.periodicity_index": 8.0 / 9},
	)
}
