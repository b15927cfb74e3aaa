// Package wavelet has the discrete wavelet transform and wavelet packets, with Daubechies wavelets.
// Signals are extended periodically, so every transform keeps the energy.
package wavelet

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Wavelet is an orthogonal pair of filters.
type Wavelet struct{ low, high []float64 }

// Daubechies returns dbN, of 2N taps, by factoring its polynomial. N is at least 2.
func Daubechies(n int) Wavelet {
	// P(y) = Σ C(n−1+k, k)·yᵏ; its roots are the eigenvalues of the companion matrix.
	p := []float64{1}
	for k := 1; k < n; k++ {
		p = append(p, p[k-1]*float64(n-1+k)/float64(k))
	}
	companion := mat.NewDense(n-1, n-1, nil)
	for k := range n - 1 {
		companion.Set(k, n-2, -p[k]/p[n-1])
		if k > 0 {
			companion.Set(k, k-1, 1)
		}
	}
	var eigen mat.Eigen
	eigen.Factorize(companion, mat.EigenNone)
	taps := []complex128{1}
	times := func(zero complex128) {
		taps = append(taps, 0)
		for i := len(taps) - 1; i > 0; i-- {
			taps[i] -= zero * taps[i-1]
		}
	}
	for _, y := range eigen.Values(nil) {
		z := 1 - 2*y + cmplx.Sqrt((1-2*y)*(1-2*y)-1) // y = (2 − z − 1/z) / 4
		if cmplx.Abs(z) > 1 {
			z = 1 / z
		}
		times(z)
	}
	for range n {
		times(-1)
	}
	w := Wavelet{make([]float64, 2*n), make([]float64, 2*n)}
	for i, tap := range taps {
		w.low[i] = real(tap)
	}
	floats.Scale(math.Sqrt2/floats.Sum(w.low), w.low)
	for i := range w.high {
		w.high[i] = w.low[2*n-1-i] * float64(1-2*(i%2))
	}
	return w
}

// Split returns the slow and the fast half of x.
func (w Wavelet) Split(x []float64) (slow, fast []float64) {
	slow = make([]float64, len(x)/2)
	fast = make([]float64, len(x)/2)
	for i := range slow {
		if 2*i+len(w.low) <= len(x) {
			piece := x[2*i:][:len(w.low)]
			slow[i] = floats.Dot(w.low, piece)
			fast[i] = floats.Dot(w.high, piece)
			continue
		}
		for k := range w.low {
			slow[i] += w.low[k] * x[(2*i+k)%len(x)]
			fast[i] += w.high[k] * x[(2*i+k)%len(x)]
		}
	}
	return slow, fast
}

// Bands returns the details of each level, fastest first, and then the approximation.
func (w Wavelet) Bands(x []float64, levels int) [][]float64 {
	var bands [][]float64
	for range levels {
		var fast []float64
		x, fast = w.Split(x)
		bands = append(bands, fast)
	}
	return append(bands, x)
}
