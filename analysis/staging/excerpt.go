package staging

import (
	"slices"

	"huso/analysis/dsp/series"
	"huso/analysis/learn"
)

const (
	gainBound       = len(Bands) + 1 // the first values of a shape, which a channel's gain shifts
	excerptContexts = 6
	excerptCount    = excerptContexts * 3 * len(Bands)
)

// excerptFeatures returns a row for each epoch, nil where the channel cannot be judged.
func excerptFeatures(powers Powers) [][]float64 {
	rows := make([][]float64, len(powers))
	epochs, shapes := shapesOf(powers)
	for j := range 3 * len(Bands) {
		column := learn.Column(shapes, j)
		median := series.Median(column)
		near := series.MovingMean(nil, column, 1)
		middle := series.MovingMean(nil, column, 6)
		for n, i := range epochs {
			level := median
			before := near[max(0, n-2)]
			after := near[min(len(near)-1, n+2)]
			if j >= gainBound {
				level = 0
			}
			rows[i] = append(rows[i], column[n]-level, near[n]-level, middle[n]-level, column[n]-median, column[n]-before, column[n]-after)
		}
	}
	return rows
}

const mostSay = 0.85

// excerptWeight is the excerpt model's say in a recording of this many sound epochs: most up to 2 h, none from 6 h.
func excerptWeight(epochs int) float64 { return mostSay * max(0, min(1, float64(720-epochs)/480)) }

// shapesOf returns the epochs that can be judged, and their shapes.
func shapesOf(powers Powers) (epochs []int, shapes [][]float64) {
	for i, logs := range powers {
		if logs != nil {
			epochs = append(epochs, i)
			shapes = append(shapes, shape(logs))
		}
	}
	return epochs, shapes
}

func soundEpochs(probabilities [][]float64) int {
	return len(slices.DeleteFunc(slices.Clone(probabilities), func(p []float64) bool { return p == nil }))
}
