// Package svm is a support vector machine with a Gaussian kernel and probability output.
package svm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/analysis/learn"
	"huso/analysis/learn/linear"
)

// Model decides by f(x) = Σ cᵢ·exp(−‖z − vᵢ‖² / Scale²) + Bias, for standardised z.
type Model struct {
	Scaler       learn.Scaler    `json:"scaler"`
	Vectors      [][]float64     `json:"vectors"`
	Coefficients []float64       `json:"coefficients"`
	Bias         float64         `json:"bias"`
	C            float64         `json:"c"`
	Scale        float64         `json:"scale"`
	Platt        linear.Logistic `json:"platt"` // from f to a probability
}

// Fits reports whether the model is whole and takes this many features.
func (m Model) Fits(features int) bool {
	return m.Scaler.Fits(features) && m.Platt.Fits(1) && m.Scale > 0 && len(m.Vectors) == len(m.Coefficients) &&
		!slices.ContainsFunc(m.Vectors, func(v []float64) bool { return len(v) != features })
}

// Probability returns P(class 1).
func (m Model) Probability(x []float64) float64 { return m.Platt.Probability([]float64{m.Decision(x)}) }

// Decision returns f(x).
func (m Model) Decision(x []float64) float64 {
	z, f := m.Scaler.Apply(x), m.Bias
	for i, v := range m.Vectors {
		distance := floats.Distance(z, v, 2) / m.Scale
		f += m.Coefficients[i] * math.Exp(-distance*distance)
	}
	return f
}

const folds = 5

// Tune fits a model, choosing C and then the kernel's scale over 11 steps each,
// from 1e-5 to 1e5, by five-fold validation. The scale multiplies the median
// distance between examples. Ties go to the step nearest 1.
func Tune(ctx context.Context, d learn.Data) (Model, error) {
	if d.Count(0) < folds || d.Count(1) < folds {
		return Model{}, learn.ErrOneClass
	}
	m := Model{Scaler: learn.NewScaler(d.X), C: 1}
	p := newProblem(m.Scaler.All(d.X), d.Y)
	start := max(1e-6, math.Sqrt(series.Median(p.distances)))
	steps := []float64{1, 0.1, 10, 0.01, 100, 1e-3, 1e3, 1e-4, 1e4, 1e-5, 1e5}
	best := func(parameters func(step float64) (c, scale float64)) (float64, error) {
		errors, err := analysis.Each(ctx, len(steps), func(_ context.Context, i int) (float64, error) {
			wrong := 0.0
			for k, f := range p.validate(parameters(steps[i])) {
				wrong += float64(learn.Class(f*p.y[k] <= 0))
			}
			return wrong, nil
		})
		return steps[floats.MinIdx(errors)], err
	}
	var err error
	if m.C, err = best(func(c float64) (float64, float64) { return c, start }); err != nil {
		return m, err
	}
	if m.Scale, err = best(func(s float64) (float64, float64) { return m.C, s * start }); err != nil {
		return m, err
	}
	m.Scale *= start
	// The sigmoid is fitted on decisions that did not see their own example.
	var held learn.Data
	for i, f := range p.validate(m.C, m.Scale) {
		held.Add([]float64{f}, d.Y[i])
	}
	if m.Platt, err = linear.Fit(held, 0.1); err != nil {
		return m, err
	}
	alpha, bias := p.solve(p.kernel(m.Scale), m.C, func(int) bool { return true })
	for i, a := range alpha {
		if a > 0 {
			m.Vectors = append(m.Vectors, p.rows[i])
			m.Coefficients = append(m.Coefficients, a*p.y[i])
		}
	}
	m.Bias = bias
	return m, nil
}

type problem struct {
	rows      [][]float64
	y         []float64 // ±1
	distances []float64 // squared, row by row
	fold      []int
}

func newProblem(rows [][]float64, classes []int) problem {
	p := problem{rows: rows, fold: learn.Folds(classes, folds, 1)}
	for i, a := range rows {
		p.y = append(p.y, float64(2*classes[i]-1))
		for _, b := range rows {
			p.distances = append(p.distances, math.Pow(floats.Distance(a, b, 2), 2))
		}
	}
	return p
}

func (p problem) kernel(scale float64) [][]float64 {
	values := make([]float64, len(p.distances))
	for i, d := range p.distances {
		values[i] = math.Exp(-d / (scale * scale))
	}
	return slices.Collect(slices.Chunk(values, len(p.y)))
}

// validate returns each example's decision value from the machine that was trained without its fold.
func (p problem) validate(c, scale float64) []float64 {
	k, decisions := p.kernel(scale), make([]float64, len(p.y))
	for fold := range folds {
		alpha, bias := p.solve(k, c, func(i int) bool { return p.fold[i] != fold })
		floats.Mul(alpha, p.y)
		for i := range decisions {
			if p.fold[i] == fold {
				decisions[i] = floats.Dot(alpha, k[i]) + bias
			}
		}
	}
	return decisions
}

// solve is sequential minimal optimisation on the pair that most violates the optimality conditions.
func (p problem) solve(k [][]float64, c float64, used func(i int) bool) (alpha []float64, bias float64) {
	const tolerance = 1e-3
	var members []int
	for i := range p.y {
		if used(i) {
			members = append(members, i)
		}
	}
	alpha = make([]float64, len(p.y))
	residual := slices.Clone(p.y) // y − f, without the bias
	room := func(i int, direction float64) float64 {
		if direction*p.y[i] > 0 {
			return c - alpha[i]
		}
		return alpha[i]
	}
	// A point without room in a direction has an infinite bar on it, so that the search has no branch to mispredict.
	barUp, barDown := make([]float64, len(p.y)), make([]float64, len(p.y))
	bar := func(i int) {
		barUp[i], barDown[i] = 0, 0
		if room(i, 1) <= 0 {
			barUp[i] = math.Inf(-1)
		}
		if room(i, -1) <= 0 {
			barDown[i] = math.Inf(1)
		}
	}
	for _, i := range members {
		bar(i)
	}
	for range 30 * len(members) {
		up, down := -1, -1
		highest, lowest := math.Inf(-1), math.Inf(1)
		for _, i := range members {
			if r := residual[i] + barUp[i]; r > highest {
				up, highest = i, r
			}
			if r := residual[i] + barDown[i]; r < lowest {
				down, lowest = i, r
			}
		}
		if up < 0 || down < 0 {
			break
		}
		violation := residual[up] - residual[down]
		bias = residual[down] + violation/2
		if violation < tolerance {
			break
		}
		step := min(violation/max(2-2*k[up][down], 1e-12), room(up, 1), room(down, -1))
		alpha[up], alpha[down] = alpha[up]+p.y[up]*step, alpha[down]-p.y[down]*step
		bar(up)
		bar(down)
		floats.AddScaled(residual, -step, k[up])
		floats.AddScaled(residual, step, k[down])
	}
	return alpha, bias
}
