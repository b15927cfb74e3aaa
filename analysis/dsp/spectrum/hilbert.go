package spectrum

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"

	"huso/analysis/dsp/series"
	"huso/internal/simd"
)

// Hilbert computes analytic signals. Its zero value is ready to use.
type Hilbert struct {
	fft     *fourier.CmplxFFT
	buffer  []complex128
	kernels map[int][]float64 // by the signal's length
}

// Analytic returns x + i·H(x), valid until the next call.
func (h *Hilbert) Analytic(x []float64) []complex128 {
	n := FastLength(len(x))
	if len(h.buffer) != n {
		h.fft = fourier.NewCmplxFFT(n)
		h.buffer = make([]complex128, n)
	}
	clear(h.buffer)
	for i, v := range x {
		h.buffer[i] = complex(v/float64(n), 0)
	}
	h.fft.Coefficients(h.buffer, h.buffer)
	for k := 1; 2*k < n; k++ {
		h.buffer[k], h.buffer[n-k] = 2*h.buffer[k], 0
	}
	return h.fft.Sequence(h.buffer, h.buffer)[:len(x)]
}

// Envelope returns the magnitude of the analytic signal. dst may be x; nil allocates.
func (h *Hilbert) Envelope(dst, x []float64) []float64 {
	dst = series.Resize(dst, len(x))
	for i, z := range h.Analytic(x) {
		dst[i] = cmplx.Abs(z)
	}
	return dst
}

// At returns one sample of Analytic. For a hundred of them it is quicker than the transform.
func (h *Hilbert) At(x []float64, i int) complex128 {
	kernel := h.kernels[len(x)]
	if kernel == nil {
		kernel = h.addKernel(len(x))
	}
	return complex(x[i], simd.Dot(x, kernel[len(kernel)/2-i:]))
}

// addKernel shares one kernel among the lengths that are padded alike.
func (h *Hilbert) addKernel(length int) []float64 {
	if h.kernels == nil {
		h.kernels = map[int][]float64{}
	}
	n := FastLength(length)
	if h.kernels[n] == nil {
		h.kernels[n] = hilbertKernel(n)
	}
	h.kernels[length] = h.kernels[n]
	return h.kernels[n]
}

// hilbertKernel returns the transform's response to an impulse, reversed and over two periods: h(n − k) at k.
func hilbertKernel(n int) []float64 {
	kernel := make([]float64, 2*n)
	for m := 1; m < n; m++ {
		// h(m) = 2/n · Σ sin(2π·f·m/n), over the f from 1 to the last under n/2.
		last, angle := float64((n-1)/2), math.Pi*float64(m)/float64(n)
		kernel[n-m] = 2 / float64(n) * math.Sin(last*angle) * math.Sin((last+1)*angle) / math.Sin(angle)
		kernel[2*n-m] = kernel[n-m]
	}
	return kernel
}
