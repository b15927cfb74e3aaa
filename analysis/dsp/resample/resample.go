// Package resample changes a signal's rate by windowed-sinc interpolation.
package resample

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	zeroCrossings = 8   // of the sinc, on each side
	phases        = 256 // fractional positions in the table
	passShare     = 0.9 // the cut-off, as a share of the lower Nyquist frequency
)

// Converter takes signals from one rate to another, at any ratio.
type Converter struct {
	from, to float64
	half     int
	kernels  [][]float64
}

// New returns a converter between two rates in Hz.
func New(from, to float64) *Converter {
	cutoff := passShare * min(1, to/from)
	c := &Converter{from: from, to: to, half: int(math.Ceil(zeroCrossings / cutoff))}
	for phase := range phases + 1 {
		kernel := make([]float64, 2*c.half)
		for k := range kernel {
			t := float64(k-c.half+1) - float64(phase)/phases
			w := math.Pi * t / float64(c.half)
			if kernel[k] = 0.42 + 0.5*math.Cos(w) + 0.08*math.Cos(2*w); t != 0 { // Blackman
				kernel[k] *= math.Sin(math.Pi*cutoff*t) / (math.Pi * cutoff * t)
			}
		}
		floats.Scale(1/floats.Sum(kernel), kernel)
		c.kernels = append(c.kernels, kernel)
	}
	return c
}

// Converts reports whether c is the converter for these rates.
func (c *Converter) Converts(from, to float64) bool { return c.from == from && c.to == to }

// Convert fills dst, starting at the fractional sample offset of x. Past its ends x holds its last value.
func (c *Converter) Convert(dst, x []float64, offset float64) {
	if len(x) == 0 {
		clear(dst)
		return
	}
	step := c.from / c.to
	for i := range dst {
		position := offset + float64(i)*step
		whole := math.Floor(position)
		kernel, first := c.kernels[int((position-whole)*phases+0.5)], int(whole)-c.half+1
		if first >= 0 && first+len(kernel) <= len(x) {
			dst[i] = floats.Dot(kernel, x[first:first+len(kernel)])
			continue
		}
		dst[i] = 0
		for k, weight := range kernel {
			dst[i] += weight * x[max(0, min(len(x)-1, first+k))]
		}
	}
}
