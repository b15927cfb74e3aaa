package cardiac

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/spectrum"
	"huso/analysis/learn"
	"huso/analysis/learn/trees"
)

// Features describes the default method's inputs, for a model's card.
var Features = []string{
	"RR interval over 2 and 5 min: log power and share in eight bands from 0.003 to 0.5 Hz, the cycle's peak and regularity, skewness, and the cycle's hold on breathing",
	"each also against the night's median, and as running means over 5 and 21 min",
}

var cycleBands = []float64{0.003, 0.01, 0.018, 0.028, 0.045, 0.08, 0.15, 0.28, 0.5}

const (
	ownFeatures = 2 * (2*8 + 7)
	allFeatures = 4 * ownFeatures
)

// MinuteFeatures returns a row for each minute, nil for one that cannot be judged.
func MinuteFeatures(r Rhythm) [][]float64 {
	// Single odd beats would drown the slow cycle of apnea; a median of 2.5 s removes them.
	steady := slices.Clone(r)
	series.Bridge(steady)
	steady = series.MovingQuantile(steady, 2, 1, 0.5)
	breathing := slices.Clone(steady)
	filter.HighPass(4, 0.14, RhythmRate).ZeroPhase(breathing)
	for i, v := range breathing {
		breathing[i] = math.Abs(v)
	}
	breathing = series.MovingMean(nil, breathing, 5)
	estimators := []*spectrum.Estimator{
		spectrum.NewEstimator(2*perMinute, 512, RhythmRate),
		spectrum.NewEstimator(5*perMinute, 640, RhythmRate),
	}
	rows := make([][]float64, r.Minutes())
	var judged []int
	for minute := range rows {
		if r.Judged(minute) {
			for k, minutes := range []float64{2, 5} {
				rows[minute] = appendWindow(rows[minute], steady.around(minute, minutes), breathing.around(minute, minutes), estimators[k])
			}
			judged = append(judged, minute)
		}
	}
	column := make([]float64, len(judged))
	for j := range ownFeatures {
		for n, minute := range judged {
			column[n] = rows[minute][j]
		}
		median := series.Median(column)
		near := series.MovingMean(nil, column, 2)
		far := series.MovingMean(nil, column, 10)
		for n, minute := range judged {
			rows[minute] = append(rows[minute], column[n]-median, near[n], far[n])
		}
	}
	return rows
}

func appendWindow(row, x, breathing []float64, e *spectrum.Estimator) []float64 {
	const tiny = 1e-9
	mean, sd := series.MeanSD(x)
	density := e.Periodogram(nil, x)
	power := func(d []float64, low, high float64) float64 { return spectrum.Integrate(d, e.Step(), low, high) + tiny }
	for k, high := range cycleBands[1:] {
		band := power(density, cycleBands[k], high)
		row = append(row, math.Log(band/(mean*mean)), math.Log(band/power(density, 0, 0.5)))
	}
	first := int(0.01/e.Step()) + 1
	peak := first + floats.MaxIdx(density[first:int(0.06/e.Step())])
	floats.AddConst(-mean, x)
	var skew, slopeSkew, slopePower, regularity float64
	for i, v := range x {
		skew += v * v * v
		if i >= 8 {
			slope := v - x[i-8]
			slopeSkew = slopeSkew + slope*slope*slope
			slopePower = slopePower + slope*slope
		}
	}
	for lag := 25 * RhythmRate; lag < min(len(x)/2, 90*RhythmRate); lag += 2 {
		regularity = max(regularity, floats.Dot(x[lag:], x[:len(x)-lag])/(float64(len(x)-lag)*sd*sd+tiny))
	}
	n, level := float64(len(x)), series.Mean(breathing)
	swing := e.Periodogram(nil, breathing)
	return append(
		row,
		float64(peak)*e.Step(),
		density[peak]*e.Step()/power(density, 0.003, 0.15),
		regularity,
		skew/(n*sd*sd*sd+tiny),
		slopeSkew/n/(math.Pow(slopePower/n, 1.5)+tiny),
		math.Log(power(swing, 0.01, 0.045)/(level*level+tiny)),
		power(swing, 0.01, 0.045)/power(swing, 0, 0.15),
	)
}

// Scored is one night's features with the expert's class for each minute, or −1.
type Scored[E any] struct {
	Rhythm  Rhythm
	Minutes []E
	Classes []int
}

// Model is the default method.
type Model struct{ trees.Boost }

// Valid reports whether a model read from a file is whole.
func (m Model) Valid() bool { return m.Fits(allFeatures, 2) }

// Fit fits the default method, on the nights and on variants of them.
func Fit(ctx context.Context, nights []Scored[[]float64]) (Model, error) {
	var d learn.Data
	add := func(n Scored[[]float64], from, step int) {
		for i := from; i < len(n.Minutes); i += step {
			if n.Minutes[i] != nil && n.Classes[i] >= 0 {
				d.Add(n.Minutes[i], n.Classes[i])
			}
		}
	}
	for _, n := range nights {
		if err := ctx.Err(); err != nil {
			return Model{}, err
		}
		add(n, 0, 1)
		for k, v := range variants {
			add(v.of(n), k%2, 2) // neighbouring minutes are much alike
		}
	}
	boost, err := trees.FitBoost(
		ctx,
		d,
		2,
		trees.BoostOptions{Rounds: 240, Depth: 4, LeastLeaf: 120, Rate: 0.05, Rows: 0.5, Features: 0.12},
	)
	return Model{boost}, err
}

// Chances returns each minute's probability of apnea, averaged with its neighbours'; NaN for an unjudged one.
func (m Model) Chances(rows [][]float64) []float64 {
	chances := make([]float64, len(rows))
	for i, row := range rows {
		chances[i] = math.NaN()
		if row != nil {
			chances[i] = m.Probabilities(row)[1]
		}
	}
	for from, to := range series.Runs(len(rows), func(i int) bool { return rows[i] != nil }) {
		series.MovingMean(chances[from:to], slices.Clone(chances[from:to]), 1)
	}
	return chances
}
