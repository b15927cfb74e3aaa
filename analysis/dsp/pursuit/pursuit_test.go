package pursuit

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/internal/testkit/waveform"
)

func TestAnAtomOfTheDictionaryIsRecovered(t *testing.T) {
	x := make([]float64, 240)
	for i := range x {
		tau := float64(i-100) / 200
		x[i] = -30 * math.Exp(-2.8*2.8*tau*tau) * math.Cos(2*math.Pi*13.5*tau)
	}
	fit := new(Pursuer).Fit(x, 12.5, 200, Options{Error: 0.3, MaxAtoms: 500})
	if a := fit.Atoms[0]; len(fit.Atoms) != 1 || a.Frequency != 13.5 || a.Beta != 2.8 || a.Shift != 0 || math.Abs(a.Amplitude+30) > 1e-3 {
		t.Fatal(fit.Atoms)
	}
}

func TestOrthogonalPursuitNeedsFewerAtomsAndItsWeightsDoNotExplode(t *testing.T) {
	for seed := range uint64(8) {
		x := waveform.Add(
			waveform.Noise(seed, 3, 0.6, 200),
			waveform.Add(waveform.Sine(11, 20, 0.6, 200), waveform.Sine(14.3, 14, 0.6, 200), 0, 200),
			0,
			200,
		)
		var p Pursuer
		plain := p.Fit(x, 12, 200, Options{Error: 0.01, MaxAtoms: 500})
		orthogonal := p.Fit(
			x,
			12,
			200,
			Options{Error: 0.01, MaxAtoms: 500, Orthogonal: true},
		)
		if len(orthogonal.Atoms) >= len(plain.Atoms) || orthogonal.Errors[5] > plain.Errors[5] ||
			!slices.IsSortedFunc(plain.Errors, func(a, b float64) int { return int(1e9 * (b - a)) }) {
			t.Errorf("seed %d: %d atoms against %d", seed, len(orthogonal.Atoms), len(plain.Atoms))
		}
		for _, a := range orthogonal.Atoms {
			if math.Abs(a.Amplitude) > 20*floats.Max(x) {
				t.Errorf("seed %d: a weight of %g", seed, a.Amplitude)
			}
		}
	}
}

func TestEachAtomTakesItsOwnEnergyFromTheResidual(t *testing.T) {
	x := waveform.Add(waveform.Noise(3, 4, 0.8, 200), waveform.Burst(13, 20, 0.8, 200), 0, 200)
	for _, orthogonal := range []bool{false, true} {
		fit := new(Pursuer).Fit(x, 13, 200, Options{Error: 0.05, MaxAtoms: 40, Orthogonal: orthogonal, KeepSteps: true})
		energy := math.Pow(floats.Distance(x, fit.Full, 2), 2)
		before := make([]float64, len(x))
		for _, step := range fit.Steps {
			energy = energy + math.Pow(floats.Distance(step, before, 2), 2)
			before = step
		}
		if want := floats.Dot(x, x); math.Abs(energy/want-1) > 1e-9 {
			t.Errorf("orthogonal %v: %g of %g", orthogonal, energy, want)
		}
	}
}

func TestVectorAndPortableCorrelationsAgree(t *testing.T) {
	var data []float32
	for _, v := range waveform.Noise(1, 1, 1, 300) {
		data = append(data, float32(v))
	}
	for n := range 70 {
		var fast, portable [lags]float32
		correlate(&fast, data[:n], data[100:100+n+lags])
		correlatePortable(&portable, data[:n], data[100:100+n+lags])
		for lag := range fast {
			if math.Abs(float64(fast[lag]-portable[lag])) > 1e-4 {
				t.Fatalf("length %d, lag %d: %g against %g", n, lag, fast[lag], portable[lag])
			}
		}
	}
}
