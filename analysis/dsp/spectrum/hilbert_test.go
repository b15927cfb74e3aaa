package spectrum

import (
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func TestOneSampleOfTheAnalyticSignalIsTheTransforms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var h Hilbert
	for _, n := range []int{2, 7, 64, 75, 121, 1700} {
		x := make([]float64, n)
		for i := range x {
			x[i] = random.NormFloat64()
		}
		for i, want := range h.Analytic(x) {
			if got := h.At(x, i); cmplx.Abs(got-want) > 1e-9 {
				t.Fatalf("sample %d of %d is %v, want %v", i, n, got, want)
			}
		}
	}
}
