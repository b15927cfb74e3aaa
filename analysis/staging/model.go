package staging

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/analysis/learn"
)

// Night is a recording's band powers by epoch.
type Night struct {
	EEG    []Powers // one, or a front and a back one
	EOG    Powers   // nil if there is none
	Stages []int    // for training
}

// Model is the default method: an ensemble for each set of channels. One that had no data to be fitted on is empty.
type Model struct {
	EEG       Ensemble `json:"eeg"`
	EEGAndEOG Ensemble `json:"eeg_eog,omitzero"`
	TwoAndEOG Ensemble `json:"two_eeg_eog,omitzero"`
	Bias      Bias     `json:"bias,omitzero"`
}

// Valid reports whether a model read from a file is whole.
func (m Model) Valid() bool {
	return m.EEG.fits(featureCount(1, false)) && (m.EEGAndEOG.empty() || m.EEGAndEOG.fits(featureCount(1, true))) &&
		(m.TwoAndEOG.empty() || m.TwoAndEOG.fits(featureCount(2, true)))
}

// classifiers and views list the channel sets, richest first.
func (m *Model) classifiers() [3]*Ensemble { return [3]*Ensemble{&m.TwoAndEOG, &m.EEGAndEOG, &m.EEG} }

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
	for k, classifier := range m.classifiers() {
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
		if len(d.X) > 0 || classifier == &m.EEG {
			if *classifier, err = fitEnsemble(ctx, d); err != nil {
				return m, err
			}
		}
	}
	return m, nil
}

// Probabilities returns each epoch's stage probabilities, nil where no channel is sound.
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
		keepMainSleep(asleep)
		next := around(asleep, period)
		if max(next.from-period.from, period.from-next.from)+max(next.to-period.to, period.to-next.to) < lead {
			break
		}
		period = next
	}
	return m.Bias.Apply(probabilities)
}

// keepMainSleep clears all but the stretch in which sleep most outweighs wake, and two hours on
// either side of it: dozing far from the night, or wake mistaken for it, must not stretch the period.
func keepMainSleep(asleep []float64) {
	var best window
	from, sum, most := 0, 0.0, 0.0
	for i, p := range asleep {
		if sum += p - 0.65; sum < 0 {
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
		if ratio[i] = -3; logs != nil {
			ratio[i] = logs[3] - logs[4]
		}
	}
	from := floats.MaxIdx(series.MovingMean(nil, ratio, longestNight/2)[longestNight/2 : len(eeg)-longestNight/2])
	return window{from, from + longestNight}
}

// within averages every classifier that an epoch's sound channels allow, the richest counting most.
func (m Model) within(n Night, period window) [][]float64 {
	probabilities := make([][]float64, len(n.EEG[0]))
	for k, classifier := range m.classifiers() {
		for _, v := range n.views()[k] {
			for i, row := range v.features(period) {
				if row == nil || classifier.empty() {
					continue
				}
				if probabilities[i] == nil {
					probabilities[i] = make([]float64, Classes)
				}
				floats.AddScaled(probabilities[i], []float64{6, 1, 0.5}[k], classifier.probabilities(row))
			}
		}
	}
	for _, p := range probabilities {
		floats.Scale(1/floats.Sum(p), p)
	}
	return probabilities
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
