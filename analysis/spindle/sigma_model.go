package spindle

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/analysis/learn"
	"huso/analysis/learn/linear"
)

// SigmaModel is the default method's classifier: few weights, because there are few subjects to fit them on.
type SigmaModel struct {
	linear.Logistic
	Threshold float64 `json:"threshold"`
}

const (
	fitRidge   = 30
	adaptRidge = 30
	biasRidge  = 2 // twenty decisions move the threshold most of the way to a scorer's
	// acceptedAtThreshold is the share of the candidates at the threshold that a scorer who agrees with it accepts.
	acceptedAtThreshold = 0.45
	// acceptedAcross is that share over many nights: about half the F1, where the F1 is highest.
	acceptedAcross = 0.36
)

// Width returns how many of SigmaFeatures the model reads.
func (m SigmaModel) Width() int { return len(m.Scaler.Mean) }

// Valid reports whether a model read from a file is whole.
func (m SigmaModel) Valid() bool { return m.Fits(len(SigmaFeatures)) || m.Fits(firstFeatures) }

// Probability implements Classifier.
func (m SigmaModel) Probability(features []float64) float64 {
	return learn.Sigmoid(m.LogOdds(features[:m.Width()]) + priorOf(features))
}

// Adapt returns the model moved towards a review.
func (m SigmaModel) Adapt(reviewed learn.Data, _ []Candidate) SigmaModel {
	examples := reviewed.Discounted(m.Probability, m.Threshold).Leading(m.Width())
	m.Logistic = m.Refit(examples, m.offsetsOf(reviewed, acceptedAtThreshold), adaptRidge, biasRidge)
	return m
}

// FitSigma fits the model on every candidate in the scored time.
func FitSigma(nights []Night) (SigmaModel, error) {
	logistic, err := linear.Fit(Examples(nights).Leading(len(SigmaFeatures)), fitRidge)
	if err != nil {
		return SigmaModel{}, err
	}
	m := SigmaModel{Logistic: logistic}
	m.Threshold = bestThreshold(nights, m)
	return m, nil
}

// AdaptAcross is Adapt for the reviews of several nights, to serve other nights. One scorer accepts far more in some
// sleepers than in others, so each night has a strictness of its own, and only what they clearly share is kept.
func (m SigmaModel) AdaptAcross(nights []learn.Data) SigmaModel {
	const fixed, ownRidge, acrossRidge = 1e9, 0.5, 1000
	const doubtedShare = 0.6 // of the standard error of the nights' mean
	bias := len(m.Weights) - 1
	var pooled learn.Data
	var offsets, strictness []float64
	for _, night := range nights {
		own := m.offsetsOf(night, acceptedAcross)
		shift := m.Refit(night.Leading(m.Width()), own, fixed, ownRidge).Weights[bias] - m.Weights[bias]
		floats.AddConst(shift, own)
		offsets, strictness = append(offsets, own...), append(strictness, shift)
		pooled.X, pooled.Y = append(pooled.X, night.X...), append(pooled.Y, night.Y...)
		pooled.Weights = append(pooled.Weights, night.Weights...)
	}
	mean, spread := series.MeanSD(strictness)
	doubt := doubtedShare * spread / math.Sqrt(float64(len(nights)-1))
	m.Logistic = m.Refit(pooled.Leading(m.Width()), offsets, acrossRidge, ownRidge)
	m.Weights[bias] += math.Copysign(max(0, math.Abs(mean)-doubt), mean)
	return m
}

func (m SigmaModel) offsetsOf(reviewed learn.Data, accepted float64) (offsets []float64) {
	shift := learn.Logit(accepted) - learn.Logit(m.Threshold)
	for _, features := range reviewed.X {
		offsets = append(offsets, shift+priorOf(features))
	}
	return offsets
}
