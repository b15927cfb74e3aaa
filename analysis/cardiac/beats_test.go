package cardiac

import (
	"math"
	"slices"
	"testing"
	"time"

	"huso/internal/testkit/waveform"
	"huso/recording"
)

const ecgRate = 200

// bump adds half a sine that is centred on an instant.
func bump(x []float64, at, height, seconds float64) {
	waveform.Add(x, waveform.Sine(0.5/seconds, height, seconds, ecgRate), at-seconds/2, ecgRate)
}

func TestEarlyAndWideBeatsAreKeptAndTallTWavesAreNot(t *testing.T) {
	for _, polarity := range []float64{1, -1} {
		x := waveform.Noise(1, 5, 120, ecgRate)
		var want []float64
		for at := 1.0; at < 118; at += 1.2 {
			bump(x, at-0.17, 120*polarity, 0.09)
			bump(x, at, 1000*polarity, 0.04)
			bump(x, at+0.3, 600*polarity, 0.2)
			want = append(want, at)
			if len(want)%7 == 0 {
				bump(x, at+0.6, -900*polarity, 0.12)
				want = append(want, at+0.6)
			}
		}
		beats, _, err := Beats(t.Context(), recording.FromSamples("ECG", recording.ECG, ecgRate, x))
		if err != nil ||
			!slices.EqualFunc(beats, want, func(got time.Duration, at float64) bool { return math.Abs(got.Seconds()-at) < 0.06 }) {
			t.Errorf("%d beats of %d: %v", len(beats), len(want), err)
		}
	}
}

func TestNoiseHasNoBeats(t *testing.T) {
	beats, _, err := Beats(t.Context(), recording.FromSamples("ECG", recording.ECG, ecgRate, waveform.Noise(1, 50, 120, ecgRate)))
	if err == nil {
		t.Error(len(beats))
	}
}
