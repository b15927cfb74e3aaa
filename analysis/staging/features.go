package staging

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
)

// Features describes the default method's inputs, for a model's card.
var Features = []string{
	"for each channel: log band powers, their total, shares and neighbouring ratios, scaled by the sleep period's median and 5-95% range",
	"each also for the epochs before and after, and as means over 3 and 13 epochs on either side and 51 around",
	"time within the sleep period",
	"under 6 h: the same values unscaled, with their means over 3 and 13 epochs and their changes",
	"with under 4 h of sleep: also how much they change between epochs, and their place in the recording's 10-90% range",
}

// window is a range of epochs.
type window struct{ from, to int }

// shape returns the log powers, their total, their shares and the ratios of neighbours.
func shape(logs []float64) []float64 {
	total := floats.LogSumExp(logs)
	x := append(append(make([]float64, 0, 3*len(logs)), logs...), total)
	for k, v := range logs {
		x = append(x, v-total)
		if k > 0 {
			x = append(x, v-logs[k-1])
		}
	}
	return x
}

const contexts = 8

// appendFeatures adds a channel's features to the rows that are not nil. Scaling by the
// night removes a channel's gain and most of what tells one derivation from another.
func appendFeatures(rows [][]float64, powers Powers, bands int, period window) {
	var epochs []int
	var shapes [][]float64
	for i, logs := range powers {
		if rows[i] != nil {
			epochs = append(epochs, i)
			shapes = append(shapes, shape(logs[:bands]))
		}
	}
	column := make([]float64, len(epochs))
	var within, near, middle, far []float64
	for j := range 3 * bands {
		within = within[:0]
		for n, i := range epochs {
			column[n] = shapes[n][j]
			if i >= period.from && i < period.to {
				within = append(within, column[n])
			}
		}
		floats.AddConst(-series.QuantileInPlace(within, 0.5), column)
		floats.Scale(1/math.Max(0.3, series.QuantileInPlace(within, 0.95)-series.QuantileInPlace(within, 0.05)), column)
		near = series.MovingMean(near, column, 1)
		middle = series.MovingMean(middle, column, 6)
		far = series.MovingMean(far, column, 25)
		for n, i := range epochs {
			at := func(x []float64, by int) float64 { return x[max(0, min(len(x)-1, n+by))] }
			rows[i] = append(
				rows[i],
				column[n],
				at(column, -1),
				at(column, 1),
				at(near, -3),
				at(near, 3),
				at(middle, -10),
				at(middle, 10),
				far[n],
			)
		}
	}
}

// view is the channels that one model reads.
type view struct {
	eeg []Powers
	eog Powers
}

func featureCount(eegs int, eog bool) int {
	if eog {
		return 1 + contexts*3*(eegs*len(Bands)+eogBands)
	}
	return 1 + contexts*3*eegs*len(Bands)
}

const eogBands = 3 // the training data has no EOG above 15 Hz

// features returns a row for each epoch, nil where a channel cannot be judged.
func (v view) features(period window) [][]float64 {
	rows := make([][]float64, len(v.eeg[0]))
	for i := range rows {
		if v.eeg[0][i] != nil && v.eeg[len(v.eeg)-1][i] != nil && (v.eog == nil || v.eog[i] != nil) {
			share := max(0, min(1, float64(i-period.from)/float64(max(1, period.to-period.from))))
			rows[i] = append(make([]float64, 0, featureCount(len(v.eeg), v.eog != nil)), share)
		}
	}
	for _, eeg := range v.eeg {
		appendFeatures(rows, eeg, len(Bands), period)
	}
	if v.eog != nil {
		appendFeatures(rows, v.eog, eogBands, period)
	}
	return rows
}
