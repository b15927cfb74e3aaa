package filter

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// ChebyshevII returns a band-pass of order sections (an even number) that is at
// least attenuation dB down below stopLow and above stopHigh, and flat between.
func ChebyshevII(order int, attenuation, stopLow, stopHigh, rate float64) Cascade {
	lo := math.Tan(math.Pi * stopLow / rate)
	hi := math.Tan(math.Pi * stopHigh / rate)
	centre := math.Sqrt(lo * hi)
	mu := math.Asinh(math.Sqrt(math.Pow(10, attenuation/10)-1)) / float64(order)
	hz := math.Atan(centre) * rate / math.Pi
	// Each low-pass root r gives the two roots of s² − r·width·s + 1, the slower first.
	split := func(r complex128) []complex128 {
		half := r * complex((hi-lo)/centre/2, 0)
		roots := []complex128{half + cmplx.Sqrt(half*half-1), half - cmplx.Sqrt(half*half-1)}
		slices.SortFunc(roots, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) })
		return roots
	}
	var c Cascade
	for k := range order / 2 {
		sin, cos := math.Sincos(math.Pi * float64(2*k+1) / float64(2*order))
		zeros := split(complex(0, 1/cos))
		for i, p := range split(1 / complex(-math.Sinh(mu)*sin, math.Cosh(mu)*cos)) {
			c = append(c, bilinear(1, 0, math.Pow(cmplx.Abs(zeros[i]), 2), -2*real(p), math.Pow(cmplx.Abs(p), 2), hz, rate))
		}
	}
	gain := c.Gain(hz, rate)
	c[0].B0 = c[0].B0 / gain
	c[0].B1 = c[0].B1 / gain
	c[0].B2 = c[0].B2 / gain
	return c
}
