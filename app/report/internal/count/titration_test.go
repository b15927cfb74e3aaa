package count_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/internal/number"
	"huso/app/report"
)

func pressure(onset, upper, lower float64) annotations.Mark {
	m := mark(annotations.PAPPressure, onset, 0)
	m.Amplitude = annotations.Known(upper)
	m.Nadir = annotations.Measure{Value: lower, Known: lower > 0}
	return m
}

func TestEachPressureHasTheFiguresOfItsOwnTime(t *testing.T) {
	file := staged(
		pressure(0, 12, 8), pressure(1500, 6, 0), mark(annotations.Supine, 0, 0), mark(annotations.Prone, 3900, 0),
		mark(annotations.CentralApnea, 700, 20), mark(annotations.Hypopnea, 800, 20), mark(annotations.Arousal, 821, 5),
		mark(annotations.ObstructiveApnea, 3000, 20),
	)
	options := report.Options{
		Choice:  app.Choice{Kind: app.Titration},
		Signals: signalsOf(t, 1, channels{"SpO2": levels(92, 1500, 96), "Leak": levels(20, 1500, 10)}),
	}
	s := report.Summarise(file, options)
	var rows []string
	for _, l := range s.Titration {
		rows = append(rows, fmt.Sprintf("%.0f", []number.Figure{
			l.Pressure, l.Lower, l.Recorded, l.TST, l.REM, l.SupineREM, l.Events[annotations.CentralApnea],
			3 * l.AHI, l.CentralIndex, l.ArousalIndex, l.Lowest, l.Leak,
		}))
	}
	want := []string{"[6 NaN 65 45 15 5 0 4 0 0 96 10]", "[12 8 25 15 0 0 1 24 4 4 92 20]"}
	if !slices.Equal(rows, want) || s.Reasons["titration"] != "" {
		t.Errorf("%q, want %q; %s", rows, want, s.Reasons["titration"])
	}
}

func TestPressuresCountOnlyWhereOneIsSought(t *testing.T) {
	file := staged(pressure(0, 4, 0), pressure(1500, 6, 0))
	if night := report.Summarise(file, report.Options{}); len(night.Titration) > 0 || night.Reasons["titration"] != "" {
		t.Errorf("a night has pressures: %v", night.Titration)
	}
	split := report.Summarise(file, report.Options{Split: 1500 * time.Second}).Titration
	if len(split) != 1 || split[0].Pressure != 6 || split[0].SupineREM.Known() || split[0].Leak.Known() {
		t.Errorf("a split night: %v", split)
	}
	titration := report.Options{Choice: app.Choice{Kind: app.Titration}}
	if reason := report.Summarise(staged(), titration).Reasons["titration"]; reason == "" {
		t.Error("a titration without pressures gives no reason")
	}
	titration.Signals = signalsOf(t, 1, channels{"CPAP pressure": levels(5, 2700, 9)})
	if sensed := report.Summarise(staged(), titration).Titration; len(sensed) != 2 || sensed[1].Pressure != 9 || sensed[1].TST != 30 {
		t.Errorf("from the channel: %v", sensed)
	}
}
