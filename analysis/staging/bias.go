package staging

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/learn"
)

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
				gradient[k] = gradient[k] + float64(learn.Class(stages[i] == k)) - p[k]
				curve[k] = curve[k] + p[k]*(1-p[k])
			}
		}
		for k := range step {
			step[k] += 0.5 * (gradient[k] - ridge*step[k]) / (curve[k] + ridge)
		}
	}
	floats.Add(b[:], step[:])
	return b
}
