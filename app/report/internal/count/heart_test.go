package count_test

import (
	"fmt"
	"math"
	"testing"

	"huso/app/report"
	"huso/app/report/internal/count"
)

// ecg beats 60 times a minute, and 75 from the first hour on, until some second.
func ecg(until float64) func(float64) float64 {
	return func(s float64) float64 {
		interval := 1.0
		if s >= 3600 {
			interval = 0.8
		}
		if s >= until {
			return 0
		}
		fromBeat := (math.Mod(s, interval) - 0.4) / 0.015
		return 400 * math.Exp(-fromBeat*fromBeat)
	}
}

func TestTheHeartRateIsTheECGsUnlessThePulseCoversTwiceAsMuch(t *testing.T) {
	pulse := func(float64) float64 { return 90 }
	whole := report.Summarise(
		staged(),
		report.Options{Signals: signalsOf(t, 100, channels{"ECG": ecg(5400), "Pulse": pulse})},
	)
	expect(t, whole, map[string]float64{"heart.min_bpm": 60, "heart.max_bpm": 75})
	if mean := float64(whole.Heart.Mean); !(math.Abs(mean-63.75) < 0.1) || whole.Basis.Heart != "ECG" {
		t.Errorf("%g bpm from %s", mean, whole.Basis.Heart)
	}
	// Six seconds around the first hour are of both rates.
	at := count.Summary(whole).Timeline().HeartRate
	if got := fmt.Sprintf("%.0f", []float64{at[3597], at[3603], float64(len(at))}); got != "[60 75 5400]" {
		t.Error(got)
	}
	brief := report.Summarise(
		staged(),
		report.Options{Signals: signalsOf(t, 100, channels{"ECG": ecg(2400), "Pulse": pulse})},
	)
	if math.Round(float64(brief.Heart.Mean)) != 90 || brief.Basis.Heart != "Pulse" {
		t.Errorf("%g bpm from %s", brief.Heart.Mean, brief.Basis.Heart)
	}
	off := signalsOf(t, 1, channels{"Pulse": func(float64) float64 { return 0 }})
	if from := report.Summarise(staged(), report.Options{Signals: off}).Basis.Heart; from != "" {
		t.Errorf("a heart without a value is read from %s", from)
	}
}

func TestAPulseCountsNeitherWhereItJumpsNorWhileItSearches(t *testing.T) {
	for minutes, pulse := range map[float64]func(float64) float64{
		60: levels(60, 1000, 89.9), 60 - 41.0/60: levels(60, 1000, 91), 60 - 50.0/60: levels(60, 1000, 0, 1010, 60),
	} {
		s := report.Summarise(staged(), report.Options{Signals: signalsOf(t, 1, channels{"Pulse": pulse})})
		if !(math.Abs(float64(s.Heart.Minutes)-minutes) < 1e-9) {
			t.Errorf("%g min, want %g", s.Heart.Minutes, minutes)
		}
	}
}
