// Package spectrum estimates power spectra and analytic signals.
package spectrum

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"

	"huso/analysis/dsp/series"
)

// FastLength returns the least product of 2, 3 and 5 that is n or more. Other lengths transform slowly.
func FastLength(n int) int {
	for n = max(n, 2); ; n++ {
		rest := n
		for _, p := range []int{2, 3, 5} {
			for rest%p == 0 {
				rest /= p
			}
		}
		if rest == 1 {
			return n
		}
	}
}

// Hamming returns the periodic Hamming window of n samples.
func Hamming(n int) []float64 {
	w := make([]float64, n)
	for i := range w {
		w[i] = 0.54 - 0.46*math.Cos(2*math.Pi*float64(i)/float64(n))
	}
	return w
}

// Estimator computes one-sided power densities, in unit²/Hz, of Hamming-windowed pieces.
type Estimator struct {
	window, piece []float64
	fft           *fourier.FFT
	coefficients  []complex128
	rate, scale   float64
	scratch       []float64
	batch         *batch
}

// NewEstimator returns an estimator for pieces of length samples, padded to size.
func NewEstimator(length, size int, rate float64) *Estimator {
	e := &Estimator{
		window: Hamming(length), piece: make([]float64, size), fft: fourier.NewFFT(size),
		coefficients: make([]complex128, size/2+1), rate: rate,
	}
	for _, w := range e.window {
		e.scale += w * w
	}
	e.scale = 2 / (e.scale * rate)
	return e
}

// Step returns the Hz between two bins.
func (e *Estimator) Step() float64 { return e.rate / float64(len(e.piece)) }

// Bins returns the length of a spectrum.
func (e *Estimator) Bins() int { return len(e.coefficients) }

// Periodogram returns the spectrum of one piece with its mean removed; a short x is padded. nil allocates.
func (e *Estimator) Periodogram(dst, x []float64) []float64 {
	x = x[:min(len(x), len(e.window))]
	mean := series.Mean(x)
	for i, v := range x {
		e.piece[i] = (v - mean) * e.window[i]
	}
	clear(e.piece[len(x):])
	dst = series.Resize(dst, e.Bins())
	for k, c := range e.fft.Coefficients(e.coefficients, e.piece) {
		dst[k] = (real(c)*real(c) + imag(c)*imag(c)) * e.scale
	}
	dst[0] /= 2
	if len(e.piece)%2 == 0 {
		dst[len(dst)-1] /= 2
	}
	return dst
}

// Welch returns the mean periodogram of half-overlapping pieces. nil allocates.
func (e *Estimator) Welch(dst, x []float64) []float64 {
	dst = e.Periodogram(dst, x)
	count, hop := 1, max(1, len(e.window)/2)
	for at := hop; at+len(e.window) <= len(x); at, count = at+hop, count+1 {
		e.scratch = e.Periodogram(e.scratch, x[at:])
		for k, p := range e.scratch {
			dst[k] += p
		}
	}
	for k := range dst {
		dst[k] /= float64(count)
	}
	return dst
}

// Integrate returns the power between two frequencies, both included, by the trapezoid rule.
func Integrate(density []float64, step, low, high float64) float64 {
	from := int(math.Ceil(low/step - 1e-9))
	to := min(len(density)-1, int(high/step+1e-9))
	sum := 0.0
	for k := from; k < to; k++ {
		sum += (density[k] + density[k+1]) / 2 * step
	}
	return sum
}

// Dominant returns the frequency of the highest peak of x between low and high Hz, or 0 if there is none.
func Dominant(x []float64, rate, low, high float64) float64 {
	if len(x) < 4 {
		return 0
	}
	e := NewEstimator(len(x), FastLength(max(4*len(x), 256)), rate)
	density := e.Periodogram(nil, x)
	best := 0
	for k := max(1, int(math.Ceil(low/e.Step()))); k < len(density)-1 && float64(k)*e.Step() <= high; k++ {
		if density[k] > 0 && (best == 0 || density[k] > density[best]) {
			best = k
		}
	}
	if best == 0 {
		return 0
	}
	return (float64(best) + series.Vertex(density[best-1], density[best], density[best+1])) * e.Step()
}
