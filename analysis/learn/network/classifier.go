package network

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/learn"
)

// Classifier has one layer of rectified units and a softmax output. It is trained
// by stochastic gradient descent, which suits data far too large for Levenberg–Marquardt.
type Classifier struct {
	Scaler learn.Scaler `json:"scaler"`
	// A row a unit, with its bias last.
	Hidden [][]float64 `json:"hidden"`
	Output [][]float64 `json:"output"`
}

// Fits reports whether the classifier is whole and has this shape.
func (c Classifier) Fits(features, classes int) bool {
	wide := func(rows [][]float64, n int) bool {
		return !slices.ContainsFunc(rows, func(row []float64) bool { return len(row) != n+1 })
	}
	return c.Scaler.Fits(features) && len(c.Output) == classes && wide(c.Hidden, features) && wide(c.Output, len(c.Hidden))
}

// input standardises x, and limits what an artefact can do.
func (c Classifier) input(x []float64) []float64 {
	in := append(c.Scaler.Apply(x), 1)
	for j, v := range in {
		in[j] = max(-4, min(4, v))
	}
	return in
}

// forward fills hidden and out. keep gives each unit's weight: 0 drops it.
func (c Classifier) forward(in, hidden, out []float64, keep func() float64) {
	for j, w := range c.Hidden {
		hidden[j] = keep()
		if hidden[j] > 0 {
			hidden[j] *= max(0, floats.Dot(w, in))
		}
	}
	hidden[len(c.Hidden)] = 1
	for k, w := range c.Output {
		out[k] = floats.Dot(w, hidden)
	}
	learn.Softmax(out)
}

// Probabilities returns one for each class.
func (c Classifier) Probabilities(x []float64) []float64 {
	out := make([]float64, len(c.Output))
	c.forward(c.input(x), make([]float64, len(c.Hidden)+1), out, func() float64 { return 1 })
	return out
}

// FitClassifier takes this many seeded steps, with a falling rate and half the units dropped at each.
func FitClassifier(ctx context.Context, d learn.Data, classes, units, steps int) (Classifier, error) {
	if len(d.Y) == 0 || d.Count(d.Y[0]) == len(d.Y) {
		return Classifier{}, learn.ErrOneClass
	}
	random := rand.New(rand.NewPCG(1, 0))
	layer := func(rows, columns int) [][]float64 {
		weights := make([]float64, rows*(columns+1))
		for i := range weights {
			weights[i] = 0.5 * random.NormFloat64() / math.Sqrt(float64(columns))
		}
		return slices.Collect(slices.Chunk(weights, columns+1))
	}
	c := Classifier{
		learn.NewScaler(d.Where(func(i int) bool { return i%(len(d.X)/20000+1) == 0 }).X),
		layer(units, len(d.X[0])),
		layer(classes, units),
	}
	hidden := make([]float64, units+1)
	out := make([]float64, classes)
	for step := 0; step < steps && ctx.Err() == nil; step++ {
		i := random.IntN(len(d.X))
		rate := 0.0015 * (1 - float64(step)/float64(steps))
		in := c.input(d.X[i])
		c.forward(in, hidden, out, func() float64 { return float64(random.Uint32() & 2) })
		out[d.Y[i]]--
		for j, w := range c.Hidden {
			if hidden[j] > 0 {
				blame := 0.0
				for k, e := range out {
					blame += e * c.Output[k][j]
				}
				floats.AddScaled(w, -2*rate*blame, in)
			}
		}
		for k, e := range out {
			floats.AddScaled(c.Output[k], -rate*e, hidden)
		}
	}
	for _, row := range slices.Concat(c.Hidden, c.Output) {
		for j, w := range row {
			row[j] = math.Round(1e4*w) / 1e4 // for a small file
		}
	}
	return c, ctx.Err()
}
