package cardiac

import (
	"cmp"
	"slices"

	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
)

// withEctopic adds the peaks between two beats that stand clear of a quiet trace. An early or ventricular beat
// breaks the rhythm and is weak in the QRS band, so only the quiet around it tells it from noise.
func withEctopic(beats, maxima []int, ecg, e []float64, rate float64) []int {
	const (
		afterBeat, beforeBeat = 0.36, 0.3 // s in which a peak is a T or a P wave
		overFloor             = 5
		leastSwing            = 0.4 // of the lesser neighbour's, at 3 to 12 Hz, where a wide beat is strong and muscle is not
	)
	around := func(x []float64, i int, seconds float64) []float64 {
		return x[max(0, i-int(seconds*rate)):min(len(x), i+int(seconds*rate))]
	}
	wide := filter.BandPass(2, 3, 12, rate)
	swing := func(i int) float64 {
		near := slices.Clone(around(ecg, i, 0.6))
		wide.ZeroPhase(near)
		return series.PeakToPeak(around(near, min(i, int(0.6*rate)), 0.1))
	}
	all := make([]int, 0, len(beats))
	var floor []float64
	var search func(before, after int)
	search = func(before, after int) {
		from, _ := slices.BinarySearch(maxima, before+int(afterBeat*rate))
		to, _ := slices.BinarySearch(maxima, after-int(beforeBeat*rate))
		if from >= to {
			return
		}
		best := slices.MaxFunc(maxima[from:to], func(i, j int) int { return cmp.Compare(e[i], e[j]) })
		lateT := float64(best-before) < 0.45*rate && e[best] < 0.2*e[before]
		floor = append(floor[:0], around(e, best, 1)...)
		if !lateT && e[best] >= overFloor*series.QuantileInPlace(floor, 0.3) && swing(best) >= leastSwing*min(swing(before), swing(after)) {
			search(before, best)
			all = append(all, best)
			search(best, after)
		}
	}
	for k, beat := range beats {
		if k > 0 {
			search(beats[k-1], beat)
		}
		all = append(all, beat)
	}
	return all
}
