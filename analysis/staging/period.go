package staging

import (
	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
)

const (
	lead         = 60  // epochs of wake around sleep, as in the training data
	longestNight = 960 // epochs
)

// around returns the first to the last ten minutes that are mostly sleep, with the lead on both sides.
func around(asleep []float64, fallback window) window {
	share := series.MovingMean(nil, asleep, 10)
	period := window{-1, 0}
	for from, to := range series.Runs(len(share), func(i int) bool { return share[i] > 0.7 }) {
		period.to = min(len(share), to+lead)
		if period.from < 0 {
			period.from = max(0, from-lead)
		}
	}
	if period.from < 0 || period.to-period.from < 4*lead {
		return fallback
	}
	return period
}

// keepMainSleep clears all but the stretch in which sleep most outweighs wake, and two hours on
// either side of it: dozing far from the night, or wake mistaken for it, must not stretch the period.
func keepMainSleep(asleep []float64) {
	var best window
	from, sum, most := 0, 0.0, 0.0
	for i, p := range asleep {
		sum += p - 0.65
		if sum < 0 {
			from, sum = i+1, 0
		} else if sum > most {
			best, most = window{from, i + 1}, sum
		}
	}
	if len(asleep) >= longestNight*3/2 && most > 0 {
		clear(asleep[:max(0, best.from-4*lead)])
		clear(asleep[min(len(asleep), best.to+4*lead):])
	}
}

// sleepiestNight is a first guess at the period in a long recording: the eight hours with least beta against sigma.
func sleepiestNight(eeg Powers) window {
	if len(eeg) < longestNight*3/2 {
		return window{0, len(eeg)}
	}
	ratio := make([]float64, len(eeg))
	for i, logs := range eeg {
		ratio[i] = -3
		if logs != nil {
			ratio[i] = logs[3] - logs[4]
		}
	}
	from := floats.MaxIdx(series.MovingMean(nil, ratio, longestNight/2)[longestNight/2 : len(eeg)-longestNight/2])
	return window{from, from + longestNight}
}
