package wavelet

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/internal/testkit/waveform"
)

func TestDb2IsTheClosedFormAndDb8KeepsEnergy(t *testing.T) {
	if got, want := Daubechies(2).low[0], (1+math.Sqrt(3))/(4*math.Sqrt2); math.Abs(got-want) > 1e-12 {
		t.Error(got, want)
	}
	x := waveform.Noise(1, 1, 1, 256)
	if got := floats.Norm(slices.Concat(Daubechies(8).Bands(x, 5)...), 2); math.Abs(got-floats.Norm(x, 2)) > 1e-8 {
		t.Error(got)
	}
}
