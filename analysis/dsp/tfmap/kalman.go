package tfmap

import (
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
)

const (
	order            = 6
	stateNoise       = 1e-5
	observationNoise = 1
)

type coefficients [order]float64

// autoregression tracks the coefficients of x[n] = Σ aₖ·x[n−k] + e as a random walk, with a Kalman
// filter and then a backward pass that needs no matrix inverse (Durbin and Koopman's state smoother).
// The noise levels are for a signal of unit variance, so x is scaled in place, and its variance is restored in the map.
func autoregression(x []float64, s Shape) func(int) []float64 {
	_, sd := series.MeanSD(x)
	if sd == 0 || s.Unscaled {
		sd = 1
	}
	floats.Scale(1/sd, x)
	past := func(n int) (h coefficients) {
		for k := range min(order, n) {
			h[k] = x[n-1-k]
		}
		return h
	}
	var a coefficients
	var p [order]coefficients
	for k := range p {
		p[k][k] = 1
	}
	gains := make([]coefficients, len(x))
	innovations := make([]float64, len(x))
	for n := range x {
		h := past(n)
		var ph coefficients
		for k := range p {
			ph[k] = floats.Dot(p[k][:], h[:])
		}
		variance := floats.Dot(ph[:], h[:]) + observationNoise
		miss := x[n] - floats.Dot(a[:], h[:])
		floats.ScaleTo(gains[n][:], 1/variance, ph[:])
		floats.AddScaled(a[:], miss, gains[n][:])
		for k := range p {
			floats.AddScaled(p[k][:], -gains[n][k], ph[:])
			p[k][k] += stateNoise
		}
		innovations[n] = miss / variance
	}
	smoothed := make([]coefficients, len(x))
	squares := make([]float64, len(x))
	var r coefficients
	for n := len(x) - 1; n >= 0; n-- {
		h := past(n)
		miss := x[n] - floats.Dot(a[:], h[:])
		smoothed[n], squares[n] = a, miss*miss
		floats.AddScaled(r[:], innovations[n]-floats.Dot(gains[n][:], r[:]), h[:])
		floats.AddScaled(a[:], -stateNoise, r[:])
	}
	noise := series.MovingMean(nil, squares, s.Window)
	fft := fourier.NewFFT(2 * s.Rows)
	polynomial := make([]float64, 2*s.Rows)
	out := make([]float64, s.Rows+1)
	return func(at int) []float64 {
		polynomial[0] = 1
		floats.ScaleTo(polynomial[1:order+1], -1, smoothed[at][:])
		for k, c := range fft.Coefficients(nil, polynomial) {
			out[k] = sd * sd * noise[at] / (real(c)*real(c) + imag(c)*imag(c) + 1e-12)
		}
		return out
	}
}
