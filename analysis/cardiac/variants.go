package cardiac

import (
	"math"
	"slices"

	"huso/analysis/dsp/series"
)

// variant is a night as another person might have had it. People differ in how long an apnea
// lasts and how far their heart answers it, and a few dozen of them do not show all the ways.
type variant struct {
	stretch float64 // of time
	swing   float64 // the factor on the intervals' distance from their 5 min mean
}

var variants = []variant{{0.72, 0.5}, {0.8, 1.4}, {1.2, 0.45}, {1.3, 1.5}}

func (v variant) of(night Scored[[]float64]) Scored[[]float64] {
	const shortestInterval = 0.25 // s
	rhythm := make(Rhythm, int(float64(len(night.Rhythm)-1)*v.stretch))
	for i := range rhythm {
		whole, part := math.Modf(float64(i) / v.stretch)
		rhythm[i] = (1-part)*night.Rhythm[int(whole)] + part*night.Rhythm[int(whole)+1]
	}
	bridged := slices.Clone(rhythm)
	series.Bridge(bridged)
	for i, mean := range series.MovingMean(nil, bridged, 5*perMinute/2) {
		rhythm[i] = max(shortestInterval, mean+v.swing*(rhythm[i]-mean))
	}
	classes := make([]int, rhythm.Minutes())
	for minute := range classes {
		original := math.Round((float64(minute*perMinute+labelCentre)/v.stretch - labelCentre) / perMinute)
		classes[minute] = night.Classes[min(int(original), len(night.Classes)-1)]
	}
	return Scored[[]float64]{Rhythm: rhythm, Minutes: MinuteFeatures(rhythm), Classes: classes}
}
