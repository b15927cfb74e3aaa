package spectrum

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/mjibson/go-dsp/fft"
	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/internal/waveform"
)

func TestWelchIntegratesToTheVariance(t *testing.T) {
	e := NewEstimator(400, 400, 100)
	if power := Integrate(e.Welch(nil, waveform.Sine(13, 10, 30, 100)), e.Step(), 12, 16); math.Abs(power-50) > 0.1 {
		t.Fatal(power)
	}
}

func TestPeriodogramAgreesWithGoDSP(t *testing.T) {
	x := waveform.Noise(1, 1, 1, 90)
	e := NewEstimator(90, 90, 90)
	got := e.Periodogram(nil, x)
	floats.AddConst(-series.Mean(x), x)
	floats.Mul(x, Hamming(90))
	for k, c := range fft.FFTReal(x)[1:45] {
		if want := math.Pow(cmplx.Abs(c), 2) * e.scale; math.Abs(got[k+1]-want) > 1e-9 {
			t.Fatalf("bin %d: %g, want %g", k+1, got[k+1], want)
		}
	}
}

func TestDominantAndEnvelopeOfATone(t *testing.T) {
	x := waveform.Sine(12.7, 3, 10, 100)
	lo, hi := series.Range(new(Hilbert).Envelope(nil, x))
	if hz := Dominant(x[:80], 100, 1, 40); math.Abs(hz-12.7) > 0.05 || lo < 2.99 || hi > 3.01 {
		t.Fatal(hz, lo, hi)
	}
}
