package staging

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/analysis/learn"
)

// An excerpt or a nap need not hold every stage, so its own median and range are no yardstick:
// half an hour of deep sleep would look average. It is judged by the spectrum's shape as it is.

const (
	gainBound       = len(Bands) + 1 // the first values of a shape, which a channel's gain shifts
	excerptContexts = 6
	excerptCount    = excerptContexts * 3 * len(Bands)
)

// excerptLengths are those that nights are cut into for training, in epochs.
var excerptLengths = []int{30, 60, 120, 45, 240}

// excerptFeatures returns a row for each epoch, nil where the channel cannot be judged.
func excerptFeatures(powers Powers) [][]float64 {
	rows := make([][]float64, len(powers))
	var epochs []int
	var shapes [][]float64
	for i, logs := range powers {
		if logs != nil {
			epochs = append(epochs, i)
			shapes = append(shapes, shape(logs))
		}
	}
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

func fitExcerpts(ctx context.Context, nights []Night) (Ensemble, error) {
	var d learn.Data
	for _, n := range nights {
		for _, eeg := range n.EEG {
			for from, k := 0, 0; from < len(eeg); k++ {
				to := min(len(eeg), from+excerptLengths[k%len(excerptLengths)])
				for i, row := range excerptFeatures(eeg[from:to]) {
					if row != nil && n.Stages[from+i] != Unknown {
						d.Add(row, n.Stages[from+i])
					}
				}
				from = to
			}
		}
	}
	return fitEnsemble(ctx, d)
}

// excerptWeight is the excerpt model's say in a recording of this many sound epochs: most up to 2 h, none from 6 h.
func excerptWeight(epochs int) float64 { return 0.85 * max(0, min(1, float64(720-epochs)/480)) }

// mixExcerpt blends the excerpt model's probabilities, averaged over the EEG channels, into the night model's.
func (m Model) mixExcerpt(probabilities [][]float64, n Night) {
	weight := excerptWeight(len(slices.DeleteFunc(slices.Clone(probabilities), func(p []float64) bool { return p == nil })))
	if weight == 0 {
		return
	}
	var channels [][][]float64
	for _, eeg := range n.EEG {
		channels = append(channels, excerptFeatures(eeg))
	}
	for i, p := range probabilities {
		sum := make([]float64, Classes)
		for _, rows := range channels {
			if rows[i] != nil {
				floats.Add(sum, m.Excerpt.probabilities(rows[i]))
			}
		}
		if p != nil {
			floats.Scale(1-weight, p)
			floats.AddScaled(p, weight/floats.Sum(sum), sum)
		}
	}
}
