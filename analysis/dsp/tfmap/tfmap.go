// Package tfmap computes time-frequency maps.
package tfmap

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/analysis/dsp/spectrum"
)

// Kind names a map.
type Kind string

// The maps.
const (
	Spectrogram    Kind = "spectrogram"
	SmoothedWigner Kind = "smoothed-wigner"
	Autoregression Kind = "autoregression"
	Wigner         Kind = "wigner"
	ChoiWilliams   Kind = "choi-williams"
	Scalogram      Kind = "scalogram"
)

// Kinds lists the maps.
var Kinds = []Kind{Spectrogram, SmoothedWigner, Autoregression, Wigner, ChoiWilliams, Scalogram}

// Shape is a map's size, and the samples in its analysis window, which must be at most twice the rows.
type Shape struct {
	Rows, Columns, Window int
	// Unscaled tracks an autoregression on the signal as it is, as release 0.1.0 did. The map then depends on the unit.
	Unscaled bool
}

// Compute returns power by row and column. Row k is at k / Rows of the Nyquist frequency.
// The Wigner–Ville maps can be negative.
func Compute(kind Kind, x []float64, s Shape) [][]float64 {
	x = slices.Clone(x)
	floats.AddConst(-series.Mean(x), x)
	var column func(at int) []float64
	switch kind {
	case Spectrogram:
		column = spectrogram(x, s)
	case Autoregression:
		column = autoregression(x, s)
	case Scalogram:
		return scalogram(x, s)
	default:
		column = wigner(kind, x, s)
	}
	m := newMap(s)
	for c := range s.Columns {
		for k, v := range column(s.instant(c, len(x)))[:s.Rows] {
			m[k][c] = v
		}
	}
	return m
}

func newMap(s Shape) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, s.Rows*s.Columns), s.Columns))
}

func (s Shape) instant(column, samples int) int { return (2*column + 1) * samples / (2 * s.Columns) }

func spectrogram(x []float64, s Shape) func(int) []float64 {
	e := spectrum.NewEstimator(s.Window, 2*s.Rows, 1)
	var out []float64
	return func(at int) []float64 {
		out = e.Periodogram(out, x[max(0, min(at-s.Window/2, len(x)-s.Window)):])
		return out
	}
}

// wigner transforms z[n+τ]·z*[n−τ] over the lag τ, for the analytic signal z.
// The kinds differ in how that product is averaged over n.
func wigner(kind Kind, x []float64, s Shape) func(int) []float64 {
	z := new(spectrum.Hilbert).Analytic(x)
	fft := fourier.NewCmplxFFT(s.Rows)
	lags := min(s.Window/2, s.Rows/2)
	if kind == Wigner {
		lags = s.Rows / 2
	}
	weights := make([][]float64, lags)
	for lag := range weights {
		weights[lag] = []float64{1}
		if kind == SmoothedWigner {
			weights[lag] = spectrum.Hamming(s.Window + s.Window%2)[1:]
		} else if kind == ChoiWilliams && lag > 0 { // exp(−σ·μ² / 4τ²), σ = 1
			weights[lag] = make([]float64, 2*min(4*lag, s.Window/2)+1)
			for i := range weights[lag] {
				weights[lag][i] = math.Exp(-math.Pow(float64(i-len(weights[lag])/2)/float64(2*lag), 2))
			}
		}
		taper := 0.54 + 0.46*math.Cos(math.Pi*float64(lag)/float64(lags))
		if kind == Wigner {
			taper = 1
		}
		floats.Scale(taper/floats.Sum(weights[lag]), weights[lag])
	}
	products := make([]complex128, s.Rows)
	out := make([]float64, s.Rows)
	return func(at int) []float64 {
		clear(products)
		for lag, w := range weights {
			for i, weight := range w {
				if n := at + i - len(w)/2; n >= lag && n+lag < len(z) {
					products[lag] += complex(weight, 0) * z[n+lag] * cmplx.Conj(z[n-lag])
				}
			}
		}
		products[0] /= 2 // the negative lags are the conjugates of these
		for k, c := range fft.Coefficients(products, products) {
			out[k] = 2 * real(c)
		}
		return out
	}
}

// scalogram uses Morlet wavelets of about seven cycles, applied as Gaussians to the spectrum.
func scalogram(x []float64, s Shape) [][]float64 {
	n := spectrum.FastLength(len(x) + len(x)/8)
	coefficients := fourier.NewFFT(n).Coefficients(nil, append(x, make([]float64, n-len(x))...))
	m := newMap(s)
	fft := fourier.NewCmplxFFT(n)
	band := make([]complex128, n)
	for k := 1; k < s.Rows; k++ {
		centre := float64(k*n) / float64(2*s.Rows)
		clear(band)
		for j := int(centre * 0.4); j < min(len(coefficients), int(centre*1.6)+2); j++ {
			distance := 7 * (float64(j) - centre) / centre
			band[j] = coefficients[j] * complex(2*math.Exp(-distance*distance/2)/float64(n), 0)
		}
		fft.Sequence(band, band)
		for c := range m[k] {
			v := band[s.instant(c, len(x))]
			m[k][c] = real(v * cmplx.Conj(v))
		}
	}
	return m
}
