package spectrum

import (
	"math"

	"huso/analysis/dsp/series"
	"huso/internal/simd"
)

// batch transforms simd.Lanes real pieces at once, in two steps of small matrix products.
// With size = outer · inner and sample n = outer·a + b:
//
//	X[k] = Σ_b exp(−2πi·k·b / size) · Y[b][k mod inner],  Y[b][m] = Σ_a exp(−2πi·m·a / inner) · x[outer·a + b]
type batch struct {
	outer, inner int
	first        [][][2]float64 // by m, then a
	second       [][][2]float64 // by k, then b and the real or imaginary part of Y
	samples      []simd.Row
	partial      []simd.Row // Y, by m, then b, then real or imaginary part
}

func newBatch(size int) *batch {
	t := &batch{inner: size, samples: make([]simd.Row, size)}
	for factor := size; factor*factor >= size; factor-- {
		if size%factor == 0 {
			t.inner = factor
		}
	}
	t.outer = size / t.inner
	t.partial = make([]simd.Row, (t.inner/2+1)*t.outer*2)
	turn := func(part, whole int) (sin, cos float64) {
		return math.Sincos(-2 * math.Pi * float64(part%whole) / float64(whole))
	}
	for m := range t.inner/2 + 1 {
		var weights [][2]float64
		for a := range t.inner {
			sin, cos := turn(m*a, t.inner)
			weights = append(weights, [2]float64{cos, sin})
		}
		t.first = append(t.first, weights)
	}
	for k := range size/2 + 1 {
		_, sign := t.folded(k)
		var weights [][2]float64
		for b := range t.outer {
			sin, cos := turn(k*b, size)
			weights = append(weights, [2]float64{cos, sin}, [2]float64{-sign * sin, sign * cos})
		}
		t.second = append(t.second, weights)
	}
	return t
}

// folded returns the m that is kept for bin k. The others are conjugates, so their imaginary parts have the sign −1.
func (t *batch) folded(k int) (m int, sign float64) {
	m = k % t.inner
	if 2*m > t.inner {
		return t.inner - m, -1
	}
	return m, 1
}

// powers writes scale · |X[k]|² of each lane into a spectrum.
func (t *batch) powers(spectra [][]float64, scale float64) {
	for m, weights := range t.first {
		for b := range t.outer {
			simd.Mix((*[2]simd.Row)(t.partial[2*(m*t.outer+b):]), weights, t.samples[b:], t.outer)
		}
	}
	var x [2]simd.Row
	for k := range spectra[0] {
		m, _ := t.folded(k)
		simd.Mix(&x, t.second[k], t.partial[2*m*t.outer:], 1)
		for lane, spectrum := range spectra {
			spectrum[k] = (x[0][lane]*x[0][lane] + x[1][lane]*x[1][lane]) * scale
		}
	}
}

// Periodograms returns the first bins of each piece's Periodogram, reusing dst. It is quicker for many short pieces.
func (e *Estimator) Periodograms(dst, pieces [][]float64, bins int) [][]float64 {
	const longest = 2048 // beyond it the matrices cost more than an FFT
	dst = series.Resize(dst, len(pieces))
	if !simd.Available() || len(e.piece) > longest {
		for i, x := range pieces {
			dst[i] = e.Periodogram(dst[i], x)[:bins]
		}
		return dst
	}
	if e.batch == nil {
		e.batch = newBatch(len(e.piece))
	}
	for at := 0; at < len(pieces); at += simd.Lanes {
		end := min(len(pieces), at+simd.Lanes)
		for lane, x := range pieces[at:end] {
			e.fillLane(lane, x)
			dst[at+lane] = series.Resize(dst[at+lane], bins)
		}
		e.batch.powers(dst[at:end], e.scale)
	}
	for _, density := range dst {
		density[0] /= 2
		if nyquist := len(e.piece) / 2; len(e.piece)%2 == 0 && nyquist < bins {
			density[nyquist] /= 2
		}
	}
	return dst
}

func (e *Estimator) fillLane(lane int, x []float64) {
	x = x[:min(len(x), len(e.window))]
	mean := series.Mean(x)
	window := e.window[:len(x)]
	samples := e.batch.samples
	lane &= simd.Lanes - 1 // so that the loop checks no bounds
	for i, v := range x {
		samples[i][lane] = (v - mean) * window[i]
	}
	for i := len(x); i < len(samples); i++ {
		samples[i][lane] = 0
	}
}
