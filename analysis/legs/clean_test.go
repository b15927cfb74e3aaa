package legs

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/internal/testkit/waveform"
	"huso/recording"
)

func emg(x []float64) recording.Signal { return recording.FromSamples("leg", recording.Leg, 200, x) }

func found(t *testing.T, c Channels, method Method, skip ...recording.Span) (Leg, string) {
	t.Helper()
	leg, warnings, err := Find(t.Context(), c, method, skip, DefaultOptions())
	if err != nil {
		t.Fatal(err)
	}
	return leg, strings.Join(warnings, "; ")
}

// oneBurst is two minutes of rest, with 2 s of movement at 60 s.
func oneBurst() []float64 {
	return waveform.Add(waveform.Noise(1, 1.5, 120, 200), waveform.Sine(37, 30, 2, 200), 60, 200)
}

func TestAWrongOrMissingUnitIsCorrectedAndHumIsRemoved(t *testing.T) {
	for cause, spoil := range map[string]func(*recording.Signal, []float64){
		"":                func(*recording.Signal, []float64) {},
		"rests at 0.0013": func(_ *recording.Signal, x []float64) { floats.Scale(1e-3, x) },
		"probably wrong":  func(_ *recording.Signal, x []float64) { floats.Scale(1e3, x) },
		"no voltage unit": func(s *recording.Signal, x []float64) { s.Calibrated = false; floats.Scale(7, x) },
		"mains hum":       func(_ *recording.Signal, x []float64) { floats.Add(x, waveform.Sine(60, 5, 120, 200)) },
	} {
		x := oneBurst()
		s := emg(x)
		spoil(&s, x)
		leg, said := found(t, Channels{EMG: s}, ByThreshold)
		if len(leg.Candidates) != 1 || !near(leg.Candidates[0].Amplitude, 72, 12) || !strings.Contains(said, cause) ||
			cause == "" && said != "" {
			t.Errorf("%q: %v, %q", cause, leg.Candidates, said)
		}
	}
}

func TestMainsIsRemovedWhereItFoldsAtASlowRate(t *testing.T) {
	for hz, want := range map[float64]float64{40: 0, 25: 1} {
		if got := mains(100).Gain(hz, 100); !near(got, want, 0.01) {
			t.Errorf("%g Hz: %g", hz, got)
		}
	}
	if got := emgBand(128).Gain(0.46*128, 128); !near(got, math.Sqrt2/2, 0.01) {
		t.Errorf("the upper edge at 128 Hz: %g", got)
	}
}

func TestNothingIsFoundInAnArtifactBesideAFlatStretchOrOnANoisyElectrode(t *testing.T) {
	flat := oneBurst()
	noisy := slices.Concat(oneBurst(), waveform.Noise(2, 30, 120, 200))
	clear(flat[200*62+100 : 200*70])
	if leg, _ := found(t, Channels{EMG: emg(oneBurst())}, ByThreshold, seconds(61.5, 70)); leg.Candidates != nil {
		t.Error("in an artifact:", leg.Candidates)
	}
	if leg, said := found(t, Channels{EMG: emg(flat)}, ByThreshold); leg.Candidates != nil ||
		!strings.Contains(said, "flat or clipped for 8s") {
		t.Error("beside a flat stretch:", leg.Candidates, said)
	}
	leg, said := found(t, Channels{EMG: emg(noisy)}, ByThreshold)
	if len(leg.Candidates) != 1 || !strings.Contains(said, "rests above 16 µV for about 2m20s, first near 115 s") {
		t.Error("a noisy electrode:", leg.Candidates, said)
	}
}

func TestTheHeartbeatIsTakenOutByTheECGAndANoisyECGAddsNothing(t *testing.T) {
	heart := make([]float64, 120*200)
	for at := 0.5; at < 119; at += 0.9 {
		waveform.Add(heart, waveform.Burst(25, 500, 0.08, 200), at, 200)
	}
	floats.Add(heart, waveform.Noise(3, 2, 120, 200))
	withHeart := oneBurst()
	floats.AddScaled(withHeart[2:], -0.05, heart[:len(heart)-2])
	look := func(x, ecg []float64) []float64 {
		c := Channels{EMG: emg(x)}
		if ecg != nil {
			c.ECG = new(recording.FromSamples("ECG", recording.ECG, 200, ecg))
		}
		v, err := Look(t.Context(), c, seconds(60, 62), DefaultOptions())
		if err != nil || len(v.Shannon.Candidates) == 0 {
			t.Fatal(v.Shannon.Candidates, err)
		}
		return v.Block.X
	}
	clean := look(oneBurst(), nil)
	if off := waveform.Distance(look(withHeart, heart), clean, 200); off > 1.5 {
		t.Errorf("%g µV of a heartbeat of 25 µV is left", off)
	}
	if !slices.Equal(look(oneBurst(), waveform.Noise(4, 100, 120, 200)), clean) {
		t.Error("an ECG of noise changes the EMG")
	}
	if _, err := Look(t.Context(), Channels{EMG: emg(clean)}, seconds(500, 501), DefaultOptions()); err == nil {
		t.Error("there is a view past the end")
	}
}
