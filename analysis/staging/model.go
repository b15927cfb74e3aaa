package staging

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/learn"
)

// Night is a recording's band powers by epoch.
type Night struct {
	EEG    []Powers // one, or a front and a back one
	EOG    Powers   // nil if there is none
	Stages []int    // for training
	// SlowShare is the share of each epoch that slow waves cover; nil where that is not known.
	SlowShare []float64
	// Published are the probabilities of other networks, which may be nil throughout or for any epoch.
	Published [][]float64
}

// Model is the default method: an ensemble for each set of channels. One that had no data to be fitted on is empty.
type Model struct {
	EEG       Ensemble `json:"eeg"`
	EEGAndEOG Ensemble `json:"eeg_eog,omitzero"`
	TwoAndEOG Ensemble `json:"two_eeg_eog,omitzero"`
	// Unscaled is for recordings with less than a night's sleep. Models of releases up to 0.2.0 have Excerpt in its place.
	Unscaled Ensemble `json:"unscaled,omitzero"`
	Excerpt  Ensemble `json:"excerpt,omitzero"`
	Bias     Bias     `json:"bias,omitzero"`
}

// Valid reports whether a model read from a file is whole.
func (m Model) Valid() bool {
	return m.EEG.fits(featureCount(1, false)) && (m.Unscaled.fits(unscaledCount) || m.Unscaled.empty() && m.Excerpt.fits(excerptCount)) &&
		(m.EEGAndEOG.empty() || m.EEGAndEOG.fits(featureCount(1, true))) &&
		(m.TwoAndEOG.empty() || m.TwoAndEOG.fits(featureCount(2, true)))
}

// Width returns how many of Features the model reads.
func (m Model) Width() int {
	if m.Unscaled.empty() {
		return len(Features) - 1
	}
	return len(Features)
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
	m.Unscaled, err = fitUnscaled(ctx, nights)
	return m, err
}

// Probabilities returns each epoch's stage probabilities, nil where no channel is sound.
func (m Model) Probabilities(n Night) [][]float64 {
	if m.Unscaled.empty() {
		probabilities := m.scaled(n, sleepiestNight(n.EEG[0]))
		if share := excerptWeight(soundEpochs(probabilities)); share > 0 {
			blend(probabilities, m.Excerpt.byEachEEG(n, excerptFeatures), share)
		}
		return m.Bias.Apply(probabilities)
	}
	unscaled := m.unscaled(n)
	asleep := sleepIn(unscaled)
	keepMainSleep(asleep)
	probabilities := m.scaled(n, around(asleep, sleepiestNight(n.EEG[0])))
	blend(probabilities, unscaled, unscaledShare(unscaled))
	n.followSlowWaves(probabilities)
	if n.Published != nil {
		blend(probabilities, n.Published, 0.5)
	}
	return m.Bias.Apply(probabilities)
}

// scaled starts from a guess at the sleep period. Hours of wake would shift the scaling, so the night is scaled by that period.
func (m Model) scaled(n Night, period window) [][]float64 {
	var probabilities [][]float64
	for range 3 {
		probabilities = m.within(n, period)
		asleep := sleepIn(probabilities)
		keepMainSleep(asleep)
		next := around(asleep, period)
		if max(next.from-period.from, period.from-next.from)+max(next.to-period.to, period.to-next.to) < lead {
			break
		}
		period = next
	}
	return probabilities
}

// within averages every classifier that an epoch's sound channels allow, the richest counting most.
func (m Model) within(n Night, period window) [][]float64 {
	probabilities := make([][]float64, len(n.EEG[0]))
	for k, classifier := range m.classifiers() {
		for _, v := range n.views()[k] {
			for i, p := range classifier.ofEach(v.features(period)) {
				if p == nil {
					continue
				}
				if probabilities[i] == nil {
					probabilities[i] = make([]float64, Classes)
				}
				floats.AddScaled(probabilities[i], []float64{6, 1, 0.5}[k], p)
			}
		}
	}
	for _, p := range probabilities {
		floats.Scale(1/floats.Sum(p), p)
	}
	return probabilities
}

// followSlowWaves applies the scoring rule that a fifth of slow waves makes N3 of what would be N2.
func (n Night) followSlowWaves(probabilities [][]float64) {
	const n2, n3, fifth = 2, 3, 0.2
	for i, share := range n.SlowShare {
		if p := probabilities[i]; p != nil && share >= fifth && floats.MaxIdx(p) == n2 {
			both := p[n2] + p[n3]
			p[n2], p[n3] = 0.35*both, 0.65*both // the two sides disagree, so a person should look
		}
	}
}

// Options are the default method's.
type Options struct{ Networks float64 }

// DefaultOptions returns the usual ones.
func DefaultOptions() Options { return Options{Networks: 1} }

// Settings lists the parameters that a user can change.
func (o *Options) Settings() []analysis.Setting {
	return []analysis.Setting{
		{Key: "networks", Label: "Join the published networks that were added (0 or 1)", Value: &o.Networks, Min: 0, Max: 1},
	}
}
