package waves

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
)

// withoutSway takes out of a block the sway of sweat or breathing, under 0.36 Hz, wherever it is larger than the brain's.
// A filter as steep as that rings, so it is not used elsewhere.
func withoutSway(x []float64) {
	const (
		step          = 20    // samples
		edge          = 0.36  // Hz
		brains, plain = 9, 13 // µV, root mean square
		reach         = 15 * Rate / step
	)
	sway := make([]float64, len(x)/step)
	for k := range sway {
		sway[k] = series.Mean(x[k*step : (k+1)*step])
	}
	if len(sway) < 2 {
		return
	}
	filter.LowPass(8, edge, Rate/step).ZeroPhase(sway)
	power := series.MovingMean(nil, floats.MulTo(make([]float64, len(sway)), sway, sway), reach)
	for k := range sway {
		sway[k] *= max(0, min(1, (math.Sqrt(power[k])-brains)/(plain-brains)))
	}
	if !slices.ContainsFunc(sway, func(v float64) bool { return v != 0 }) {
		return
	}
	for i := range x {
		at := (float64(i) - (step-1)/2.0) / step
		k := max(0, min(len(sway)-2, int(at)))
		x[i] -= sway[k] + (at-float64(k))*(sway[k+1]-sway[k])
	}
}
