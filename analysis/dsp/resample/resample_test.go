package resample

import (
	"testing"

	"huso/internal/testkit/waveform"
)

func TestSigmaSurvivesAnyRateAndAliasesDoNot(t *testing.T) {
	for _, from := range []float64{50, 128, 173.61, 512} {
		x := waveform.Sine(13, 1, 4, from)
		if from > 200 {
			waveform.Add(x, waveform.Sine(87, 1, 4, from), 0, from)
		}
		got := make([]float64, 400)
		New(from, 100).Convert(got, x, 0)
		if worst := waveform.Distance(got, waveform.Sine(13, 1, 4, 100), 30); worst > 0.01 {
			t.Errorf("from %g Hz: off by %g", from, worst)
		}
	}
}
