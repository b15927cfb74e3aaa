// Package filter designs and applies recursive filters as cascades of second-order sections.
package filter

import (
	"math"
	"math/cmplx"
)

// Section is H(z) = (B0 + B1·z⁻¹ + B2·z⁻²) / (1 + A1·z⁻¹ + A2·z⁻²).
type Section struct{ B0, B1, B2, A1, A2 float64 }

// Cascade is sections applied one after another. An empty one passes the signal unchanged.
type Cascade []Section

// bilinear maps (b2·s² + b1·s + b0) / (s² + a1·s + a0), with s = 1 at hz, to the z-plane.
func bilinear(b2, b1, b0, a1, a0, hz, rate float64) Section {
	k := 1 / math.Tan(math.Pi*hz/rate)
	d := k*k + a1*k + a0
	return Section{
		B0: (b2*k*k + b1*k + b0) / d, B1: 2 * (b0 - b2*k*k) / d, B2: (b2*k*k - b1*k + b0) / d,
		A1: 2 * (a0 - k*k) / d, A2: (k*k - a1*k + a0) / d,
	}
}

func usable(hz, rate float64) bool { return hz > 0 && hz < 0.49*rate }

// damping returns 1/Q of pole pair k of a Butterworth filter.
func damping(k, order int) float64 { return 2 * math.Sin(math.Pi*float64(2*k+1)/float64(2*order)) }

// LowPass returns a Butterworth filter of even order, 3 dB down at hz. It is
// empty if hz is 0 or beyond what the rate can carry; so are the others.
func LowPass(order int, hz, rate float64) Cascade {
	var c Cascade
	for k := 0; k < order/2 && usable(hz, rate); k++ {
		c = append(c, bilinear(0, 0, 1, damping(k, order), 1, hz, rate))
	}
	return c
}

// HighPass returns a Butterworth filter of even order, 3 dB down at hz.
func HighPass(order int, hz, rate float64) Cascade {
	var c Cascade
	for k := 0; k < order/2 && usable(hz, rate); k++ {
		c = append(c, bilinear(1, 0, 0, damping(k, order), 1, hz, rate))
	}
	return c
}

// BandPass returns HighPass at low followed by LowPass at high. It suits bands of an octave or more.
func BandPass(order int, low, high, rate float64) Cascade {
	return append(HighPass(order, low, rate), LowPass(order, high, rate)...)
}

// NarrowBand returns a Butterworth band-pass of order sections, flat between its 3 dB edges however close they are.
func NarrowBand(order int, low, high, rate float64) Cascade {
	lo := math.Tan(math.Pi * low / rate)
	hi := math.Tan(math.Pi * min(high, 0.49*rate) / rate)
	centre := math.Sqrt(lo * hi)
	width := (hi - lo) / centre
	var c Cascade
	for k := range order / 2 {
		// Each low-pass pole p gives the two roots of s² − p·width·s + 1.
		half := cmplx.Rect(width/2, math.Pi/2+math.Pi*float64(2*k+1)/float64(2*order))
		root := cmplx.Sqrt(half*half - 1)
		for _, p := range []complex128{half + root, half - root} {
			c = append(c, bilinear(0, width, 0, -2*real(p), real(p*cmplx.Conj(p)), math.Atan(centre)*rate/math.Pi, rate))
		}
	}
	return c
}

// Notch removes one frequency, over a band about 2 Hz wide.
func Notch(hz, rate float64) Cascade {
	if !usable(hz, rate) {
		return nil
	}
	omega := 2 * math.Pi * hz / rate
	gain := 1 / (1 + math.Tan(math.Pi*2/rate))
	return Cascade{{B0: gain, B1: -2 * gain * math.Cos(omega), B2: gain, A1: -2 * gain * math.Cos(omega), A2: 2*gain - 1}}
}

// Gain returns the magnitude of one pass at a frequency.
func (c Cascade) Gain(hz, rate float64) float64 {
	z := cmplx.Rect(1, -2*math.Pi*hz/rate)
	gain := 1.0
	for _, s := range c {
		gain *= cmplx.Abs((complex(s.B0, 0) + z*(complex(s.B1, 0)+z*complex(s.B2, 0))) / (1 + z*(complex(s.A1, 0)+z*complex(s.A2, 0))))
	}
	return gain
}

// Settling returns the samples in which the slowest pole decays to a ten-thousandth.
func (c Cascade) Settling() int {
	samples := 0
	for _, s := range c {
		if s.A2 > 0 && s.A2 < 1 {
			samples = max(samples, int(2*math.Log(1e-4)/math.Log(s.A2))+1)
		}
	}
	return samples
}
