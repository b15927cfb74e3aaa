package count

import (
	"math"
	"slices"
	"time"

	"huso/analysis/breathing"
	"huso/analysis/dsp/series"
	"huso/app/internal/number"
	"huso/recording"
)

// step is a stretch in which the SpO2 lies on a lower level, between two abrupt changes.
type step struct {
	recording.Span
	level float64
}

// minutes has the SpO2's median and highest value in each minute, or NaN.
type minutes struct{ levels, highs []float64 }

func minutesOf(x breathing.Saturation) (m minutes) {
	for minute := range slices.Chunk(x, 60) {
		_, high := series.Range(minute)
		m.levels = append(m.levels, medianOfKnown(minute))
		m.highs = append(m.highs, high)
	}
	return m
}

func medianOfKnown(x []float64) float64 {
	if number.CountKnown(x) == 0 {
		return math.NaN()
	}
	return series.Median(slices.DeleteFunc(slices.Clone(x), math.IsNaN))
}

// level returns the median of some minutes, as far as the recording has them.
func (m minutes) level(from, to int) float64 {
	return medianOfKnown(m.levels[max(0, from):min(len(m.levels), to)])
}

// findSteps looks for where a probe may have slipped. Between apneas the SpO2 comes back up, and
// a real change of level, as in R sleep, takes minutes; under a slipped probe neither is so.
func findSteps(x breathing.Saturation) (steps []step) {
	const (
		height   = 5  // points
		abrupt   = 3  // minutes within which the level changes
		shortest = 10 // minutes, of the step and of the usual level on either side
	)
	m := minutesOf(x)
	for from := 1; from < len(m.levels); from++ {
		usual := min(m.level(from-shortest, from), m.level(from-abrupt, from))
		isLow := func(i int) bool { return m.levels[i] <= usual-height+1 && m.highs[i] <= usual-height/2.0 }
		if !isLow(from) {
			continue
		}
		to := from
		for to < len(m.levels) && (isLow(to) || math.IsNaN(m.levels[to])) {
			to++
		}
		low := m.level(from, to)
		after := min(m.level(to, to+shortest), m.level(to, to+abrupt))
		lasts := to-from >= shortest-1 && number.CountKnown(m.levels[from:to]) >= shortest/2 // the minutes at its ends are mixed
		const rounding = 0.05
		if lasts && min(usual, after)-low >= height-rounding {
			steps = append(steps, step{recording.Span{Start: time.Duration(from) * time.Minute, End: time.Duration(to) * time.Minute}, low})
			from = to
		}
	}
	return steps
}
