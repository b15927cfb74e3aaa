package spectrum

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/mjibson/go-dsp/fft"
	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/internal/testkit/waveform"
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

func TestManyPeriodogramsAtOnceAgreeWithOneAtATime(t *testing.T) {
	for _, size := range []int{2, 13, 100, 135, 256, 400, 1000, 4096} {
		e := NewEstimator(size-size/10, size, 100)
		var pieces [][]float64
		for i := range 19 {
			pieces = append(pieces, waveform.Noise(uint64(i), 1, float64(max(1, size-i*size/20)), 1))
		}
		for _, bins := range []int{e.Bins(), e.Bins()/3 + 1} {
			for i, got := range e.Periodograms(nil, pieces, bins) {
				if want := e.Periodogram(nil, pieces[i])[:bins]; !floats.EqualApprox(got, want, 1e-10) {
					t.Fatalf("piece %d at size %d: off by %g", i, size, waveform.Distance(got, want, 0))
				}
			}
		}
	}
}
