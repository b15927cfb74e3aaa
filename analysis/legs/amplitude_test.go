package legs

import (
	"math"
	"testing"

	"huso/internal/waveform"
	"huso/recording"
)

// marked returns the candidates in two minutes of rest at 1 µV, with a 40 Hz burst from some second on.
func marked(t *testing.T, method Method, at, peak, seconds float64) []recording.Span {
	t.Helper()
	const rate = 200
	x := waveform.Add(waveform.Noise(1, 1, 240, rate), waveform.Sine(37, peak, seconds, rate), at, rate)
	leg, _, err := Find(t.Context(), Channels{EMG: recording.FromSamples("leg", recording.Leg, rate, x)}, method, nil, DefaultOptions())
	if err != nil {
		t.Fatal(err)
	}
	var spans []recording.Span
	for _, c := range leg.Candidates {
		if c.Overlaps(recording.Span{Start: recording.Seconds(at), End: recording.Seconds(at + seconds)}) {
			spans = append(spans, c.Span)
		}
	}
	return spans
}

func TestAMovementStartsAtEightMicrovoltsOfRectifiedEMG(t *testing.T) {
	for peak, want := range map[float64]int{5.5: 0, 9: 1} {
		if spans := marked(t, ByThreshold, 100, peak, 2); len(spans) != want {
			t.Errorf("%g µV: %v", peak, spans)
		}
	}
}

func TestAMovementLastsHalfASecondOrMore(t *testing.T) {
	for seconds, want := range map[float64]int{0.3: 0, 0.6: 1, 5: 1, 35: 1} {
		spans := marked(t, ByThreshold, 100, 30, seconds)
		if len(spans) != want || want == 1 && math.Abs(spans[0].Length().Seconds()-seconds) > 0.1 {
			t.Errorf("%g s: %v", seconds, spans)
		}
	}
}

func TestShannonFindsABurstWholeWhereverItLies(t *testing.T) {
	for _, at := range []float64{100, 117, 118.5, 119.5, 120.2} {
		spans := marked(t, ByShannon, at, 30, 3)
		// The envelope's smoothing trails the burst by about 2 s.
		if len(spans) != 1 || math.Abs(spans[0].Start.Seconds()-at) > 0.2 || math.Abs(spans[0].Length().Seconds()-5) > 0.5 {
			t.Errorf("at %g s: %v", at, spans)
		}
	}
}
