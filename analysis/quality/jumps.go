package quality

import (
	"math"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// jumps returns a block's electrode pops and body movements. gain brings its samples to µV.
func jumps(b analysis.Block, gain float64) (flaws []Flaw) {
	second := int(b.Rate)
	lag := max(1, int(math.Round(b.Rate/50)))
	var roughness, steepest []float64 // for each second, the mean and the largest change over 20 ms
	for at := 0; at+second+lag <= len(b.X); at += second {
		sum, most := 0.0, 0.0
		for i, v := range b.X[at : at+second] {
			step := math.Abs(b.X[at+i+lag] - v)
			sum += step
			if step > most {
				most = step
			}
		}
		roughness = append(roughness, gain*sum/float64(second))
		steepest = append(steepest, gain*most)
	}
	const (
		leastPop      = 100 // µV
		leastMovement = 400
		beyondEEG     = 1000
	)
	usual := series.Median(roughness)
	for k := range roughness {
		from := k * second
		if steepest[k] < max(leastPop, 8*usual) && roughness[k] < 2*usual || !b.Core.Contains(b.Time(float64(from))) {
			continue
		}
		height := gain * series.PeakToPeak(b.X[from:from+second])
		if span, found := popIn(b, from, lag, max(leastPop, 8*usual)/gain); found {
			flaws = append(flaws, Flaw{Span: span, Fault: Pop})
		} else if height > beyondEEG || height > leastMovement && roughness[k] > 5*usual {
			smooth := height <= beyondEEG && isSmooth(b.X, from, second, lag)
			flaws = append(flaws, Flaw{Span: b.Span(from, from+second).Widen(time.Second / 2), Fault: Movement, Smooth: smooth})
		}
	}
	return flaws
}

// popIn looks in one second for a step that no brain wave makes, out of a calm signal, and that stays.
func popIn(b analysis.Block, from, lag int, least float64) (recording.Span, bool) {
	x, tenth := b.X, int(b.Rate/10)
	for i := max(from, tenth); i < min(from+int(b.Rate), len(x)-lag-tenth); i++ {
		step := x[i+lag] - x[i]
		if math.Abs(step) < least {
			continue
		}
		before := series.Mean(x[i-tenth : i+1])
		stays := (series.Mean(x[i+lag:i+lag+tenth]) - before) / step
		if stays < 0.6 || series.PeakToPeak(x[i-tenth:i+1]) > math.Abs(step)/2 {
			continue
		}
		end := i + lag + tenth
		for end < min(len(x), i+30*tenth) && (x[end]-before)/step > 0.1 {
			end++
		}
		return recording.Span{Start: b.Time(float64(i)) - time.Second/2, End: b.Time(float64(end)) + time.Second}, true
	}
	return recording.Span{}, false
}

// isSmooth tells a second with a very large brain wave from a movement, which brings faster activity than the minute around has.
func isSmooth(x []float64, from, second, lag int) bool {
	bend := func(at int) float64 {
		var bends []float64
		for i := max(lag, at); i < min(len(x)-lag, at+second); i++ {
			bends = append(bends, math.Abs(x[i-lag]-2*x[i]+x[i+lag]))
		}
		return series.QuantileInPlace(bends, 0.5)
	}
	var around []float64
	for at := max(0, from-30*second); at < min(len(x)-second, from+30*second); at += second {
		around = append(around, bend(at))
	}
	return bend(from) < 2*series.QuantileInPlace(around, 0.5)
}
