package count_test

import (
	"slices"
	"testing"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/report"
	"huso/recording"
)

// sleeping returns 8 h of N2 with an apnea and its desaturation every 6 min, and some further marks.
func sleeping(further ...annotations.Mark) formats.File {
	const length = 8 * 3600
	marks := append([]annotations.Mark{mark(annotations.N2.Type(), 0, length)}, further...)
	marks = append(marks, every(360, mark(annotations.ObstructiveApnea, 10, 20))...)
	marks = append(marks, every(360, desaturation(25, 20, 4))...)
	slices.SortStableFunc(marks, annotations.ByOnset)
	return formats.File{Marks: marks, Duration: recording.Seconds(length)}
}

func every(seconds float64, m annotations.Mark) (marks []annotations.Mark) {
	for ; m.Onset.Hours() < 8; m.Onset += recording.Seconds(seconds) {
		marks = append(marks, m)
	}
	return marks
}

func TestEachCheckIsRaisedByItsCauseAlone(t *testing.T) {
	lights := func(hours ...float64) (marks []annotations.Mark) {
		for i, at := range hours {
			marks = append(marks, mark([]annotations.Type{annotations.LightsOff, annotations.LightsOn}[i%2], 3600*at, 0))
		}
		return marks
	}
	for name, c := range map[string]struct {
		further []annotations.Mark
		raised  []string
	}{
		"a clean night":           {},
		"a visit to the toilet":   {further: lights(0, 2, 2.1, 4, 4.1, 8)},
		"naps":                    {lights(0, 1, 2, 3, 4, 8), []string{"several_periods"}},
		"an hour between lights":  {lights(0, 1), []string{"little_time"}},
		"twice as many falls":     {further: every(360, desaturation(200, 20, 4))},
		"three times as many":     {every(180, desaturation(100, 20, 4)), []string{"oxygen_disagrees"}},
		"hypopneas with arousals": {further: append(every(360, mark(annotations.Hypopnea, 200, 20)), every(360, mark(annotations.Arousal, 221, 5))...)},
		"hypopneas with nothing":  {append(every(360, mark(annotations.Hypopnea, 200, 20)), mark(annotations.Arousal, 100, 5)), []string{"unsupported"}},
		"events cut off by lights": {
			slices.Concat(lights(0, 4), every(360, mark(annotations.CentralApnea, 4*3600+200, 20))), []string{"left_out"},
		},
	} {
		var raised []string
		for _, check := range report.Summarise(sleeping(c.further...), report.Options{}).Checks {
			raised = append(raised, check.ID)
		}
		if !slices.Equal(slices.Compact(raised), c.raised) {
			t.Errorf("%s raises %v", name, raised)
		}
	}
}

func TestAStepOfTheSpO2IsFlatLongAndSudden(t *testing.T) {
	for name, c := range map[string]struct {
		minutes, depth, slope float64 // slope is the seconds that each edge takes
		raised                bool
	}{
		"a step": {15, 10, 5, true}, "a brief one": {6, 10, 5, false}, "a shallow one": {15, 2, 5, false}, "hypoventilation": {30, 10, 600, false},
	} {
		spo2 := func(second float64) float64 {
			return 96 - c.depth*max(0, min(1, (second-900)/c.slope, (900+60*c.minutes-second)/c.slope))
		}
		s := report.Summarise(unstaged(), report.Options{Signals: signalsOf(t, 1, map[string]func(float64) float64{"SpO2": spo2})})
		if slices.ContainsFunc(s.Checks, func(c report.Check) bool { return c.ID == "oxygen_step" }) != c.raised {
			t.Errorf("%s: %v", name, s.Checks)
		}
	}
}

func TestLightSleepOfNoStageIsSleepAndNoN2(t *testing.T) {
	file := unstaged(
		mark(annotations.NREM.Type(), 0, 1800),
		mark(annotations.NREM.Type(), 1800, 1800),
		mark(annotations.REM.Type(), 3600, 1800),
		mark(annotations.CentralApnea, 60, 20),
	)
	expect(t, report.Summarise(file, report.Options{}), map[string]float64{"sleep.tst_min": 90, "breathing.ahi_nrem": 1})
}
