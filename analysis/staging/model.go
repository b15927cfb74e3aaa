package staging

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	Excerpt   Ensemble `json:"excerpt"` // for recordings shorter than a night
	Bias      Bias     `json:"bias,omitzero"`
}

// Valid reports whether a model read from a file is whole.
func (m Model) Valid() bool {
	return m.EEG.fits(featureCount(1, false)) && m.Excerpt.fits(excerptCount) &&
		(m.EEGAndEOG.empty() || m.EEGAndEOG.fits(featureCount(1, true))) &&
		(m.TwoAndEOG.empty() || m.TwoAndEOG.fits(featureCount(2, true)))
}

// classifiers and views list the channel sets, richest first.
func (m *Model) classifiers() [3]*Ensemble { return [3]*Ensemble{&m.TwoAndEOG, &m.EEGAndEOG, &m.EEG} }

func (n Night) views() (views [3][]view) {
	for _, eeg := range n.EEG {
		views[2] = append(views[2], view{eeg: []Powers{eeg}})
		if n.EOG != nil {
			views[1] = append(views[1], view{[]Powers{eeg}, n.EOG})
		}
	}
	if len(n.EEG) == 2 && n.EOG != nil {
		views[0] = []view{{n.EEG, n.EOG}}
	}
	return views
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
	m.Excerpt, err = fitExcerpts(ctx, nights)
	return m, err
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
	m.mixExcerpt(probabilities, n)
	return m.Bias.Apply(probabilities)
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
