package count_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/report"
)

// trial is one nap: the minutes that it spends in W, N2 and R, in turn.
type trial struct {
	awake, light, rem float64
	unended           bool
}

// naps starts a trial every two hours, with an epoch of N2 before each that belongs to none.
func naps(kind app.Kind, trials ...trial) report.Summary {
	var marks []annotations.Mark
	for i, nap := range trials {
		at := 600 + 7200*float64(i)
		marks = append(marks, mark(annotations.N2.Type(), at-30, 30), mark(annotations.LightsOff, at, 0))
		for k, minutes := range []float64{nap.awake, nap.light, nap.rem} {
			stage := []annotations.Stage{annotations.Wake, annotations.N2, annotations.REM}[k]
			marks = append(marks, several(int(2*minutes), 30, mark(stage.Type(), at, 30))...)
			at += 60 * minutes
		}
		if !nap.unended {
			marks = append(marks, mark(annotations.LightsOn, at, 0))
		}
	}
	file := unstaged(marks...)
	file.Duration = 12 * time.Hour
	return report.Summarise(file, report.Options{Choice: app.Choice{Kind: kind}})
}

func TestNapsHaveTheirOwnFiguresAndNoneOfANight(t *testing.T) {
	trials := []trial{{awake: 2, light: 5, rem: 10}, {awake: 6, light: 15}, {awake: 20}, {awake: 4, light: 14, rem: 1}}
	s := naps(app.MSLT, trials...)
	expect(t, s, map[string]float64{
		"naps.mean_latency_min": 8, "naps.soremps": 2, "sleep.tst_min": 45, "sleep.waso_min": null, "sleep.efficiency_pct": null,
		"ledger.breathing.minutes.outside_lights": 720 - 77, "ledger.breathing.minutes.counted": 45,
	})
	if got, want := fmt.Sprint(
		s.Naps.Trials[0],
		len(s.Checks),
		s.Reasons["naps"],
	), "{600.000 1620.000 2.000 5.000 15.000 true true} 0"; got != want {
		t.Errorf("%s, want %s", got, want)
	}
	expect(t, naps(app.MWT, trials...), map[string]float64{"naps.mean_latency_min": 13, "naps.soremps": null})
	if none := naps(app.MSLT); !strings.HasPrefix(none.Reasons["naps"], "no trial") {
		t.Error(none.Reasons["naps"])
	}
}

func TestATrialThatBreaksTheProtocolIsNamed(t *testing.T) {
	good := trial{awake: 5, light: 15}
	for want, trials := range map[string][]trial{
		"": {good, good, good, {awake: 19.5}, {awake: 5, light: 14.5}},
		"Trials: 3, where four or five are usual.":                              {good, good, good},
		"Trials: 6, where four or five are usual.":                              {good, good, good, good, good, good},
		"Trial 2 ends awake after 19.0 min, and enters the mean as 20.":         {good, {awake: 19}, good, good},
		"Trial 3 ends 14.0 min after sleep onset, so R may have been missed.":   {good, good, {awake: 5, light: 14}, good},
		"Trial 4 has no lights on, and is taken to end with its staged epochs.": {good, good, good, {awake: 5, light: 15, unended: true}},
	} {
		if got := checksOf(naps(app.MSLT, trials...), "trials"); got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}
