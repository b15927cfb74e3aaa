package spindle

import (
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
	shift := learn.Logit(acceptedAtThreshold) - learn.Logit(m.Threshold)
	var offsets []float64
	for _, features := range reviewed.X {
		offsets = append(offsets, shift+priorOf(features))
	}
	m.Logistic = m.Refit(examples, offsets, adaptRidge, biasRidge)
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
