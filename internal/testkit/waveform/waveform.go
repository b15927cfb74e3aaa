// Package waveform makes the simple signals that tests are built from.
package waveform

import (
	"math"
	"math/rand/v2"
)

// Sine returns seconds of amplitude·sin(2π·hz·t).
func Sine(hz, amplitude, seconds, rate float64) []float64 {
	x := make([]float64, int(math.Round(seconds*rate)))
	for i := range x {
		x[i] = amplitude * math.Sin(2*math.Pi*hz*float64(i)/rate)
	}
	return x
}

// Noise returns seconds of white Gaussian noise.
func Noise(seed uint64, sd, seconds, rate float64) []float64 {
	random := rand.New(rand.NewPCG(seed, 0))
	x := make([]float64, int(math.Round(seconds*rate)))
	for i := range x {
		x[i] = sd * random.NormFloat64()
	}
	return x
}

// Background returns an EEG-like signal of about 20 µV: fixed tones whose power
// falls with frequency, so that it is the same signal at any rate.
func Background(seconds, rate float64) []float64 {
	random := rand.New(rand.NewPCG(1, 0))
	x := make([]float64, int(math.Round(seconds*rate)))
	for hz := 0.5; hz < 24; hz += 0.1 + 0.3*random.Float64() {
		phase := 2 * math.Pi * random.Float64()
		for i := range x {
			x[i] += 11 / math.Pow(hz+0.3, 1.1) * math.Sin(2*math.Pi*hz*float64(i)/rate+phase)
		}
	}
	return x
}

// Add adds y to x from a time on.
func Add(x, y []float64, at, rate float64) []float64 {
	for i, v := range y {
		if k := int(math.Round(at*rate)) + i; k < len(x) {
			x[k] += v
		}
	}
	return x
}

// Burst returns a sine that waxes and wanes.
func Burst(hz, amplitude, seconds, rate float64) []float64 {
	x := Sine(hz, amplitude, seconds, rate)
	for i := range x {
		x[i] *= math.Sqrt(math.Sin(math.Pi * float64(i) / float64(len(x))))
	}
	return x
}

// Distance returns the greatest difference between x and y, leaving out skip samples at each end.
func Distance(x, y []float64, skip int) float64 {
	worst := 0.0
	for i := skip; i < len(x)-skip; i++ {
		worst = max(worst, math.Abs(x[i]-y[i]))
	}
	return worst
}
