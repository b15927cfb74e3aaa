package count_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/internal/number"
	"huso/app/report"
	"huso/app/report/internal/count"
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
		s := report.Summarise(unstaged(), report.Options{Signals: signalsOf(t, 1, channels{"SpO2": spo2})})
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
	expect(t, report.Summarise(file, report.Options{}), map[string]float64{
		"sleep.tst_min": 90, "breathing.ahi_nrem": 1, "sleep.stage_min.N2": null, "sleep.stage_min.W": 0,
	})
	file.Marks[0].Type = annotations.N1.Type()
	s := report.Summarise(file, report.Options{})
	if minutes := s.Sleep.StageMinutes; minutes["N"] != 30 || minutes["N1"] != 30 || s.Reasons["sleep.stage_min"] == "" {
		t.Error(minutes, s.Reasons)
	}
	s = report.Summarise(unstaged(mark(annotations.N2.Type(), 0, 1800)), report.Options{})
	if _, has := s.Sleep.StageMinutes["N"]; has || s.Sleep.StageMinutes["N3"] != 0 || s.Reasons["sleep.stage_min"] != "" {
		t.Error(s.Sleep.StageMinutes, s.Reasons)
	}
}

func TestAnIndexIsInTheBandOfItsPrintedValue(t *testing.T) {
	for index, want := range map[number.Figure]int{4.94: 0, 4.96: 1, 14.9: 1, 15: 2, 30: 3} {
		if got := count.Band(index, count.BandEdges); got != want {
			t.Errorf("%g is in band %d", index, got)
		}
	}
}

func TestCandidatesAreNamedIfTheyWouldMoveAnIndexByATenthOrIntoAnotherBand(t *testing.T) {
	for _, c := range []struct {
		further, hidden int
		raised          bool
	}{{0, 7, false}, {0, 8, true}, {38, 1, false}, {39, 1, true}} {
		file := stored(sleeping(several(c.further, 360, mark(annotations.CentralApnea, 100, 20))...))
		file.LeftOut = several(c.hidden, 360, inState(annotations.Candidate, mark(annotations.CentralApnea, 200, 20)))
		if got := checksOf(report.Summarise(file, report.Options{}), "left_out"); (got != "") != c.raised {
			t.Errorf("%+v: %q", c, got)
		}
	}
}

func TestEventsInUnstagedTimeAreNamedFromATenth(t *testing.T) {
	for unstaged, raised := range map[int]bool{7: false, 8: true} {
		file := sleeping(several(unstaged, 60, mark(annotations.CentralApnea, 8*3600+100, 20))...)
		file.Duration += time.Hour
		file.Marks = append(file.Marks, mark(annotations.LightsOn, 9*3600, 0))
		if got := checksOf(report.Summarise(file, report.Options{}), "left_out"); (got != "") != raised {
			t.Errorf("%d beside 80: %q", unstaged, got)
		}
	}
}

func TestLittleTimeIsSaidOnceAndUnderItsLimitAlone(t *testing.T) {
	on := func(minutes float64) annotations.Mark { return mark(annotations.LightsOn, 60*minutes, 0) }
	home := report.Options{Choice: app.Choice{Kind: app.HomeTest}}
	for _, c := range []struct {
		further annotations.Mark
		options report.Options
		want    string
	}{
		{on(120), report.Options{}, ""},
		{on(119.5), report.Options{}, "AHI rests on only 119 min; 120 are usual."},
		{on(240), home, ""},
		{on(239), home, "REI rests on only 239 min; 240 are usual."},
		{on(480), report.Options{Split: 2 * time.Hour}, ""},
		{on(480), report.Options{Split: 90 * time.Minute}, "The index before the split rests on only 90 min; 120 are usual."},
		{mark(annotations.Supine, 0, 1800), report.Options{}, ""},
		{mark(annotations.Supine, 0, 1740), report.Options{}, "The supine index rests on only 29 min; 30 are usual."},
		{mark(annotations.Prone, 0, 600), home, "The index in other positions rests on only 10 min; 30 are usual."},
	} {
		if got := checksOf(report.Summarise(sleeping(c.further), c.options), "little_time"); got != c.want {
			t.Errorf("%q, want %q", got, c.want)
		}
	}
}

func TestTheOxygenDisagreesOnlyFromFiveAnHourMore(t *testing.T) {
	for falls, raised := range map[int]bool{5: false, 6: true} {
		file := staged(append(several(falls, 100, desaturation(900, 20, 4)), mark(annotations.CentralApnea, 700, 20))...)
		if got := checksOf(report.Summarise(file, report.Options{}), "oxygen_disagrees"); (got != "") != raised {
			t.Errorf("%d falls beside one apnea: %q", falls, got)
		}
	}
}

func TestWhatBearsAHypopneaOut(t *testing.T) {
	const alone = "1 of 2 hypopneas have neither a desaturation nor an arousal; without them the AHI is 1.0."
	night := []annotations.Mark{
		mark(
			annotations.Hypopnea,
			700,
			20,
		),
		desaturation(715, 20, 4),
		mark(annotations.Arousal, 3000, 5),
		mark(annotations.Hypopnea, 1000, 20),
	}
	for witness, want := range map[annotations.Mark]string{
		mark(annotations.Arousal, 1021, 5): "", mark(annotations.Arousal, 990, 5): alone, mark(annotations.Arousal, 1060, 5): alone,
		desaturation(1064, 20, 3): "", desaturation(1065, 20, 3): alone, desaturation(990, 20, 3): alone,
	} {
		if got := checksOf(
			report.Summarise(staged(append(slices.Clone(night), witness)...), report.Options{}),
			"unsupported",
		); got != want {
			t.Errorf("%s at %v: %q", witness.Type, witness.Onset, got)
		}
	}
	hypopneas := staged(mark(annotations.Hypopnea, 700, 20), mark(annotations.Hypopnea, 2000, 20))
	for start, signals := range map[string]*report.Signals{
		"No channel could show":                    signalsOf(t, 1, channels{"Position": levels(1)}),
		"1 of 2 hypopneas have no desaturation, a": madeSignals(t),
	} {
		if got := checksOf(report.Summarise(hypopneas, report.Options{Signals: signals}), "unsupported"); !strings.HasPrefix(got, start) {
			t.Errorf("%q, want %q", got, start)
		}
	}
}

func TestAClippedFlowIsNamedFromATenthOfTheTime(t *testing.T) {
	for minutes, raised := range map[float64]bool{0: false, 25: true} {
		flow := func(s float64) float64 {
			return max(-200, min(200, levels(100, 600, 900, 600+60*minutes, 100)(s)*math.Sin(1.5*s)))
		}
		options := report.Options{Signals: signalsOf(t, 10, channels{"Flow": flow, "SpO2": levels(96)})}
		got := checksOf(report.Summarise(stored(staged(mark(annotations.CentralApnea, 3000, 20))), options), "flow_clipped")
		if (got != "") != raised {
			t.Errorf("%g min: %q", minutes, got)
		}
	}
}

func TestAStepOfTheSpO2IsToldWithItsLevelTimeAndLength(t *testing.T) {
	for want, spo2 := range map[string]func(float64) float64{
		"91% at 23:20:00, stays there for 10 min": levels(96, 1200, 91, 1800, 96),
		"80% at 23:20:00, stays there for 12 min": levels(96, 1200, 80, 1500, 0, 1560, 80, 1920, 96),
		"9 min":                   levels(96, 1200, 91, 1740, 96),
		"-a minute less":          levels(96, 1200, 91, 1680, 96),
		"-a point less":           levels(96, 1200, 92, 1800, 96),
		"-half a point less":      levels(96, 1200, 91.5, 1800, 96),
		"-no way back":            levels(96, 1200, 88, 1800, 91),
		"-from a brief high":      levels(90, 1020, 96, 1200, 90, 1800, 96),
		"-to a brief high":        levels(96, 1200, 90, 1800, 96, 1980, 90),
		"-mostly without a value": levels(96, 1200, 88, 1320, 0, 1740, 88, 1800, 96),
		"-apneas that recover":    func(s float64) float64 { return 96 - levels(0, 1200, 8, 1800, 0)(s)*min(1, math.Mod(s, 60)/5) },
	} {
		file := unstaged()
		file.Start = time.Date(2020, 1, 1, 23, 0, 0, 0, time.UTC)
		got := checksOf(report.Summarise(file, report.Options{Signals: signalsOf(t, 1, channels{"SpO2": spo2})}), "oxygen_step")
		if none := strings.HasPrefix(want, "-"); none != (got == "") || !none && !strings.Contains(got, want) {
			t.Errorf("%s: %q", want, got)
		}
	}
}

func TestAHomeTestsEventsOutsideItsLightsAreNamed(t *testing.T) {
	file := unstaged(append(several(10, 60, mark(annotations.CentralApnea, 3000, 20)), mark(annotations.LightsOn, 2700, 0))...)
	s := report.Summarise(file, report.Options{})
	if got, want := checksOf(s, "left_out"), "REI would be 6.7 with the time outside the lights."; got != want {
		t.Errorf("%q, want %q", got, want)
	}
	expect(t, s, map[string]float64{"sleep.trt_min": 45})
	if got := checksOf(report.Summarise(staged(), report.Options{}), "left_out"); got != "" {
		t.Errorf("a night without events: %q", got)
	}
}

func TestIndicesThatRestOnNearlyTheSameTimeAreSaidOnce(t *testing.T) {
	lostEEG := artifact("", 700, 120)
	lostEEG.Unjudged = annotations.OfEEG
	file := staged(mark(annotations.CentralApnea, 1000, 20), mark(annotations.Arousal, 1100, 5), lostEEG)
	if got := checksOf(report.Summarise(file, report.Options{}), "little_time"); strings.Contains(got, "Arousal") || got == "" {
		t.Error(got)
	}
}

func TestAnOximeterThatIsLostForATenthOfTheSleepIsNamed(t *testing.T) {
	const want = "no oximeter could bear a hypopnea out, so the AHI may be too low."
	for lost, spo2 := range map[string]func(float64) float64{
		"":            levels(96, 900, 0, 1200, 96),
		"For 10 min ": levels(96, 900, 0, 1500, 96),
		"For 60 min ": levels(0),
	} {
		options := report.Options{Signals: signalsOf(t, 1, channels{"SpO2": spo2, "C4-M1": math.Sin})}
		got := checksOf(report.Summarise(stored(staged(mark(annotations.CentralApnea, 3000, 20))), options), "unsupported")
		if lost == "" && got != "" || lost != "" && got != lost+want {
			t.Errorf("%q, want %q", got, lost)
		}
	}
}

func TestHypopneasAreNotDoubtedWhereWhatBearsThemOutMayBeUnseen(t *testing.T) {
	blind := report.Options{Signals: signalsOf(t, 1, channels{"Position": levels(1)})}
	for what, s := range map[string]report.Summary{
		"a finished scoring of apneas alone": report.Summarise(stored(staged(imported(mark(annotations.CentralApnea, 700, 20))...)), blind),
		"no recording, and no falls":         report.Summarise(staged(mark(annotations.Hypopnea, 700, 20), mark(annotations.Arousal, 900, 5)), report.Options{}),
	} {
		if got := checksOf(s, "unsupported"); got != "" {
			t.Errorf("%s: %q", what, got)
		}
	}
}

func TestAStepIsNamedOnlyIfTwoMinutesOfItAreCounted(t *testing.T) {
	signals := signalsOf(t, 1, channels{"SpO2": levels(96, 4380, 88, 5100, 96)})
	for off, raised := range map[float64]bool{4500: true, 4499: false} {
		s := report.Summarise(staged(mark(annotations.LightsOn, off, 0)), report.Options{Signals: signals})
		if got := checksOf(s, "oxygen_step"); (got != "") != raised {
			t.Errorf("with lights on at %g s: %q", off, got)
		}
	}
}
