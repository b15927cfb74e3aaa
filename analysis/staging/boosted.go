package staging

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/analysis/learn"
	"huso/analysis/learn/trees"
)

// Night is a recording's band powers by epoch.
type Night struct {
	EEG    []Powers // one, or a front and a back one
	EOG    Powers   // nil if there is none
	Stages []int    // for training
}

// Model is the default method: boosted trees for each set of channels. One that had no data to be fitted on is empty.
type Model struct {
	EEG       trees.Boost `json:"eeg"`
	EEGAndEOG trees.Boost `json:"eeg_eog,omitzero"`
	TwoAndEOG trees.Boost `json:"two_eeg_eog,omitzero"`
	Bias      Bias        `json:"bias,omitzero"`
}

// Valid reports whether a model read from a file is whole.
func (m Model) Valid() bool {
	return m.EEG.Fits(featureCount(1, false), Classes) && (m.EEGAndEOG.Classes == 0 || m.EEGAndEOG.Fits(featureCount(1, true), Classes)) &&
		(m.TwoAndEOG.Classes == 0 || m.TwoAndEOG.Fits(featureCount(2, true), Classes))
}

// boosts and views list the channel sets, richest first.
func (m *Model) boosts() [3]*trees.Boost { return [3]*trees.Boost{&m.TwoAndEOG, &m.EEGAndEOG, &m.EEG} }

func (n Night) views() (views [3][]view) {
	for _, eeg := range n.EEG {
		if views[2] = append(views[2], view{eeg: []Powers{eeg}}); n.EOG != nil {
			views[1] = append(views[1], view{[]Powers{eeg}, n.EOG})
		}
	}
	if len(n.EEG) == 2 && n.EOG != nil {
		views[0] = []view{{n.EEG, n.EOG}}
	}
	return views
}

const (
	lead         = 60  // epochs of wake around sleep, as in the training data
	longestNight = 960 // epochs
)

// around returns the first to the last ten minutes that are mostly sleep, with the lead on both sides.
func around(asleep []float64, fallback window) window {
	share := series.MovingMean(nil, asleep, 10)
	period := window{-1, 0}
	for from, to := range series.Runs(len(share), func(i int) bool { return share[i] > 0.7 }) {
		if period.to = min(len(share), to+lead); period.from < 0 {
			period.from = max(0, from-lead)
		}
	}
	if period.from < 0 || period.to-period.from < 4*lead {
		return fallback
	}
	return period
}

// Fit fits each channel set that the nights have. Every EEG is an example of its own,
// which teaches the one-channel models not to rely on a derivation.
func Fit(ctx context.Context, nights []Night) (m Model, err error) {
	for k, boost := range m.boosts() {
		var d learn.Data
		for _, n := range nights {
			asleep := make([]float64, len(n.Stages))
			for i, stage := range n.Stages {
				asleep[i] = float64(learn.Class(stage > 0))
			}
			period := window{0, len(asleep)}
			if !slices.Contains(n.Stages[len(n.Stages)/4:3*len(n.Stages)/4], Unknown) && n.Stages[0] != Unknown {
				period = around(asleep, period)
			}
			for _, v := range n.views()[k] {
				for i, row := range v.features(period) {
					if row != nil && n.Stages[i] != Unknown {
						d.Add(row, n.Stages[i])
					}
				}
			}
		}
		if len(d.X) > 0 || boost == &m.EEG {
			options := trees.BoostOptions{Rounds: 140, Depth: 5, LeastLeaf: 20, Rate: 0.15, Rows: min(0.7, 6e4/float64(len(d.X)+1)), Features: 0.25}
			if *boost, err = trees.FitBoost(analysis.Part(ctx, k, 3), d, Classes, options); err != nil {
				return m, err
			}
		}
	}
	return m, nil
}

// Probabilities returns each epoch's stage probabilities, from the richest set of channels that is sound in it; nil if none is.
// Hours of wake would shift the scaling, so the sleep period is found first and the night is scaled by that.
func (m Model) Probabilities(n Night) [][]float64 {
	period := sleepiestNight(n.EEG[0])
	var probabilities [][]float64
	for range 3 {
		probabilities = m.within(n, period)
		asleep := make([]float64, len(probabilities))
		for i, p := range probabilities {
			if p != nil {
				asleep[i] = 1 - p[0]
			}
		}
		next := around(asleep, period)
		if max(next.from-period.from, period.from-next.from)+max(next.to-period.to, period.to-next.to) < lead {
			break
		}
		period = next
	}
	return m.Bias.Apply(probabilities)
}

// sleepiestNight is a first guess at the period in a long recording: the eight hours with least beta against sigma.
func sleepiestNight(eeg Powers) window {
	if len(eeg) < longestNight*3/2 {
		return window{0, len(eeg)}
	}
	ratio := make([]float64, len(eeg))
	for i, logs := range eeg {
		if ratio[i] = -3; logs != nil {
			ratio[i] = logs[3] - logs[4]
		}
	}
	from := floats.MaxIdx(series.MovingMean(nil, ratio, longestNight/2)[longestNight/2 : len(eeg)-longestNight/2])
	return window{from, from + longestNight}
}

func (m Model) within(n Night, period window) [][]float64 {
	probabilities := make([][]float64, len(n.EEG[0]))
	for k, boost := range m.boosts() {
		if boost.Classes == 0 {
			continue
		}
		settled := slices.Clone(probabilities)
		for _, v := range n.views()[k] {
			if !slices.ContainsFunc(settled, func(p []float64) bool { return p == nil }) {
				break
			}
			for i, row := range v.features(period) {
				if row != nil && settled[i] == nil && probabilities[i] == nil {
					probabilities[i] = boost.Probabilities(row)
				} else if row != nil && settled[i] == nil { // the second EEG's opinion
					floats.Add(probabilities[i], boost.Probabilities(row))
					floats.Scale(0.5, probabilities[i])
				}
			}
		}
	}
	return probabilities
}

// Smoothing is the share that suggestions are smoothed by.
const Smoothing = 0.2

// Smooth mixes a share of each neighbour's probabilities into an epoch's.
func Smooth(probabilities [][]float64, share float64) [][]float64 {
	smoothed := make([][]float64, len(probabilities))
	for i, p := range probabilities {
		smoothed[i] = slices.Clone(p)
		for _, k := range []int{i - 1, i + 1} {
			if p != nil && k >= 0 && k < len(probabilities) && probabilities[k] != nil {
				floats.AddScaled(smoothed[i], share, probabilities[k])
				floats.AddScaled(smoothed[i], -share, p)
			}
		}
	}
	return smoothed
}

// Bias is what reviews have taught: a term added to each stage's log probability.
type Bias [Classes]float64

// Apply returns the probabilities with the bias added.
func (b Bias) Apply(probabilities [][]float64) [][]float64 {
	biased := make([][]float64, len(probabilities))
	for i, p := range probabilities {
		if p != nil {
			for k, v := range p {
				biased[i] = append(biased[i], math.Log(v+1e-9)+b[k])
			}
			learn.Softmax(biased[i])
		}
	}
	return biased
}

// Learn returns the bias moved towards the epochs scored so far, given their current probabilities.
// It is held firmly: a few epochs from one hour say little of the rest of the night.
func (b Bias) Learn(probabilities [][]float64, stages []int) Bias {
	const ridge = 10
	var step Bias
	for range 50 {
		var gradient, curve Bias
		for i, p := range step.Apply(probabilities) {
			for k := 0; k < len(p) && stages[i] != Unknown; k++ {
				gradient[k], curve[k] = gradient[k]+float64(learn.Class(stages[i] == k))-p[k], curve[k]+p[k]*(1-p[k])
			}
		}
		for k := range step {
			step[k] += 0.5 * (gradient[k] - ridge*step[k]) / (curve[k] + ridge)
		}
	}
	floats.Add(b[:], step[:])
	return b
}
