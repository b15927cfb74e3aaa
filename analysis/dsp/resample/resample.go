// Package resample changes a signal's rate by windowed-sinc interpolation.
package resample

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"

	"huso/internal/simd"
)

const (
	zeroCrossings = 8 // of the sinc, on each side

	passShare = 0.9 // the cut-off, as a share of the lower Nyquist frequency
)

// Converter takes signals from one rate to another, at any ratio.
type Converter struct {
	from, to float64
	half     int
	taps     int       // 2·half, padded with zeros to whole vectors
	kernels  []float64 // one for each phase
}

// New returns a converter between two rates in Hz.
func New(from, to float64) *Converter {
	blackman := func(at float64) float64 { return 0.42 + 0.5*math.Cos(math.Pi*at) + 0.08*math.Cos(2*math.Pi*at) }
	cutoff := passShare * min(1, to/from)
	return windowed(from, to, cutoff, math.Ceil(zeroCrossings/cutoff), blackman)
}

// NewKaiser returns a converter that cuts off at the lower Nyquist frequency itself, by a Kaiser window of β = 5 over
// ten zero crossings. It aliases a little, as the resampling that some published networks were trained on does.
func NewKaiser(from, to float64) *Converter {
	const beta, crossings = 5, 10
	kaiser := func(at float64) float64 {
		if math.Abs(at) > 1 {
			return 0
		}
		// The series of the Bessel function I0.
		sum, term := 1.0, 1.0
		for k := 1.0; k < 20; k++ {
			term *= beta * beta * (1 - at*at) / (4 * k * k)
			sum += term
		}
		return sum
	}
	cutoff := min(1, to/from)
	return windowed(from, to, cutoff, crossings/cutoff, kaiser)
}

// windowed takes a window from −1 to 1, which reaches some samples to either side.
func windowed(from, to, cutoff, reach float64, window func(at float64) float64) *Converter {
	c := &Converter{from: from, to: to, half: int(math.Ceil(reach))}
	c.taps = (2*c.half + 3) / 4 * 4
	c.kernels = make([]float64, (simd.Phases+1)*c.taps)
	for phase := range simd.Phases + 1 {
		kernel := c.kernel(phase)
		for k := range kernel {
			t := float64(k-c.half+1) - float64(phase)/simd.Phases
			kernel[k] = window(t / reach)
			if t != 0 {
				kernel[k] *= math.Sin(math.Pi*cutoff*t) / (math.Pi * cutoff * t)
			}
		}
		floats.Scale(1/floats.Sum(kernel), kernel)
	}
	return c
}

func (c *Converter) kernel(phase int) []float64 { return c.kernels[phase*c.taps:][:2*c.half] }

// Converts reports whether c is the converter for these rates.
func (c *Converter) Converts(from, to float64) bool { return c.from == from && c.to == to }

// Convert fills dst, starting at the fractional sample offset of x. Past its ends x holds its last value.
func (c *Converter) Convert(dst, x []float64, offset float64) {
	if len(x) == 0 {
		clear(dst)
		return
	}
	const longest = 4096 // outputs over which a fixed-point step drifts by far less than a phase
	step := c.from / c.to
	fixed := func(samples float64) int64 { return int64(math.Round(samples * simd.One)) }
	for at := 0; at < len(dst); at += longest {
		firstTap := offset + float64(at)*step - float64(c.half-1)
		c.convert(dst[at:min(len(dst), at+longest)], x, fixed(firstTap), fixed(step))
	}
}

func (c *Converter) convert(dst, x []float64, position, step int64) {
	at := func(i int) int64 { return position + int64(i)*step }
	from := sort.Search(len(dst), func(i int) bool { return at(i) >= 0 })
	to := max(from, sort.Search(len(dst), func(i int) bool { return at(i)>>32+int64(c.taps) > int64(len(x)) }))
	simd.Interpolate(dst[from:to], x, c.kernels, at(from), step)
	for _, overhanging := range [][2]int{{0, from}, {to, len(dst)}} {
		for i := overhanging[0]; i < overhanging[1]; i++ {
			dst[i] = 0
			for k, weight := range c.kernel(simd.Phase(at(i))) {
				dst[i] += weight * x[max(0, min(len(x)-1, int(at(i)>>32)+k))]
			}
		}
	}
}
