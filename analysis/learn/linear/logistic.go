// Package linear is logistic regression.
package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"huso/analysis/learn"
)

// Logistic gives P(class 1) = σ(w·z + b), for standardised features z.
type Logistic struct {
	Scaler  learn.Scaler `json:"scaler"`
	Weights []float64    `json:"weights"` // the bias comes last
}

// Fit minimises the log loss plus ridge·‖w‖²/2.
func Fit(d learn.Data, ridge float64) (Logistic, error) {
	if d.Count(0) == 0 || d.Count(1) == 0 {
		return Logistic{}, learn.ErrOneClass
	}
	start := Logistic{learn.NewScaler(d.X), make([]float64, len(d.X[0])+1)}
	return start.Refit(d, nil, ridge, 1e-6), nil
}

// Refit returns the model that best explains d while its weights are held towards
// m's by ridge, and its bias by biasRidge. Few examples thus move it little.
// offsets, if not nil, are added to each example's log odds.
func (m Logistic) Refit(d learn.Data, offsets []float64, ridge, biasRidge float64) Logistic {
	n := len(m.Weights)
	w, rows := slices.Clone(m.Weights), m.Scaler.All(d.X)
	for i := range rows {
		rows[i] = append(rows[i], 1)
	}
	for range 100 { // Newton's method, with steps of limited length
		gradient := make([]float64, n)
		hessian := mat.NewSymDense(n, nil)
		for j := range n {
			hold := ridge
			if j == n-1 {
				hold = biasRidge
			}
			gradient[j] = hold * (w[j] - m.Weights[j])
			hessian.SetSym(j, j, hold+1e-9)
		}
		for i, z := range rows {
			odds := floats.Dot(w, z)
			if offsets != nil {
				odds += offsets[i]
			}
			p := learn.Sigmoid(odds)
			floats.AddScaled(gradient, d.Weight(i)*(p-float64(d.Y[i])), z)
			hessian.SymRankOne(hessian, d.Weight(i)*p*(1-p), mat.NewVecDense(n, z))
		}
		var factors mat.Cholesky
		var step mat.VecDense
		if !factors.Factorize(hessian) || factors.SolveVecTo(&step, mat.NewVecDense(n, gradient)) != nil {
			break
		}
		size := floats.Norm(step.RawVector().Data, math.Inf(1))
		floats.AddScaled(w, -min(1, 1/size), step.RawVector().Data)
		if size < 1e-9 {
			break
		}
	}
	return Logistic{m.Scaler, w}
}

// Fits reports whether the model takes this many features.
func (m Logistic) Fits(features int) bool {
	return m.Scaler.Fits(features) && len(m.Weights) == features+1
}

// LogOdds returns w·z + b.
func (m Logistic) LogOdds(x []float64) float64 {
	return floats.Dot(m.Weights[:len(x)], m.Scaler.Apply(x)) + m.Weights[len(x)]
}

// Probability returns P(class 1).
func (m Logistic) Probability(x []float64) float64 { return learn.Sigmoid(m.LogOdds(x)) }

// Corrections are what reviews have taught on top of a classifier that cannot
// itself be nudged: terms added to its log odds.
type Corrections []Logistic

// Apply corrects a classifier's probability for features x.
func (c Corrections) Apply(p float64, x []float64) float64 {
	if len(c) == 0 {
		return p
	}
	odds := learn.Logit(p)
	for _, term := range c {
		odds += term.LogOdds(x)
	}
	return learn.Sigmoid(odds)
}

// Fits reports whether every term takes this many features.
func (c Corrections) Fits(features int) bool {
	return !slices.ContainsFunc(c, func(m Logistic) bool { return !m.Fits(features) })
}

// Learn adds a term fitted on reviewed examples, whose current probabilities are given.
// all holds the features of every candidate, reviewed or not, and sets their scale.
func (c Corrections) Learn(reviewed learn.Data, current []float64, all [][]float64, ridge float64) Corrections {
	offsets := make([]float64, len(current))
	for i, p := range current {
		offsets[i] = learn.Logit(p)
	}
	zero := Logistic{learn.NewScaler(all), make([]float64, len(all[0])+1)}
	return append(slices.Clone(c), zero.Refit(reviewed, offsets, ridge, 1))
}
