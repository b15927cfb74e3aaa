// Package network is a perceptron with one tanh layer and linear outputs, trained by Levenberg–Marquardt.
package network

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"huso/analysis/learn"
)

// Network holds the hidden layer's weights and then the output layer's, unit by unit, each with its bias last.
type Network struct {
	Scaler  learn.Scaler `json:"scaler"`
	Hidden  int          `json:"hidden"`
	Outputs int          `json:"outputs"`
	Weights []float64    `json:"weights"`
}

// Fits reports whether the network is whole and has this shape.
func (n Network) Fits(features, outputs int) bool {
	return n.Scaler.Fits(features) && n.Outputs == outputs && n.Hidden > 0 && len(n.Weights) == n.Hidden*(features+1)+outputs*(n.Hidden+1)
}

func (n Network) forward(x []float64) (in, hidden, out []float64) {
	in = append(n.Scaler.Apply(x), 1)
	for j := range n.Hidden {
		hidden = append(hidden, math.Tanh(floats.Dot(n.Weights[j*len(in):][:len(in)], in)))
	}
	hidden = append(hidden, 1)
	for w := range slices.Chunk(n.Weights[n.Hidden*len(in):], len(hidden)) {
		out = append(out, floats.Dot(w, hidden))
	}
	return in, hidden, out
}

// Probabilities clips the outputs, which estimate them, and makes them add up to 1.
func (n Network) Probabilities(x []float64) []float64 {
	_, _, out := n.forward(x)
	for k := range out {
		out[k] = max(out[k], 1e-3)
	}
	floats.Scale(1/floats.Sum(out), out)
	return out
}

func (n Network) loss(d learn.Data) (sum float64) {
	for i, x := range d.X {
		_, _, out := n.forward(x)
		out[d.Y[i]]--
		sum += floats.Dot(out, out)
	}
	return sum
}

// normalEquations returns JᵀJ and Jᵀe, for the Jacobian J of the outputs and their errors e.
func (n Network) normalEquations(d learn.Data) (*mat.SymDense, *mat.VecDense) {
	size := len(n.Weights)
	jacobian := mat.NewDense(len(d.X)*n.Outputs, size, nil)
	gradient := make([]float64, size)
	for i, x := range d.X {
		in, hidden, out := n.forward(x)
		out[d.Y[i]]--
		for k, e := range out {
			row := jacobian.RawRowView(i*n.Outputs + k)
			own := n.Hidden*len(in) + k*len(hidden)
			copy(row[own:], hidden)
			for j, h := range hidden[:n.Hidden] {
				floats.ScaleTo(row[j*len(in):][:len(in)], n.Weights[own+j]*(1-h*h), in)
			}
			floats.AddScaled(gradient, e, row)
		}
	}
	product := mat.NewSymDense(size, nil)
	product.SymOuterK(1, jacobian.T())
	return product, mat.NewVecDense(size, gradient)
}

// Fit trains until the error on validation has failed to fall six times, and returns the network at its lowest.
func Fit(ctx context.Context, training, validation learn.Data, hidden, outputs int) (Network, error) {
	if len(training.Y) == 0 || len(validation.Y) == 0 || training.Count(training.Y[0]) == len(training.Y) {
		return Network{}, learn.ErrOneClass
	}
	inputs := len(training.X[0])
	random := rand.New(rand.NewPCG(1, 0))
	n := Network{learn.NewScaler(training.X), hidden, outputs, make([]float64, hidden*(inputs+1)+outputs*(hidden+1))}
	for i := range n.Weights {
		n.Weights[i] = 0.5 * random.NormFloat64() / math.Sqrt(float64(inputs))
	}
	best, lowest, damping := n, math.Inf(1), 100.0
	for round, failures := 0, 0; round < 100 && failures < 6 && damping < 1e10 && ctx.Err() == nil; round++ {
		product, gradient := n.normalEquations(training)
		for before, added := n.loss(training), 0.0; damping < 1e10; damping *= 10 {
			for i := range n.Weights {
				product.SetSym(i, i, product.At(i, i)+damping-added)
			}
			added = damping
			var factors mat.Cholesky
			var step mat.VecDense
			if !factors.Factorize(product) || factors.SolveVecTo(&step, gradient) != nil {
				continue
			}
			trial := n
			trial.Weights = floats.SubTo(make([]float64, len(n.Weights)), n.Weights, step.RawVector().Data)
			if trial.loss(training) < before {
				n, damping = trial, damping/3
				break
			}
		}
		failures++
		if n.loss(validation) < lowest {
			best, lowest, failures = n, n.loss(validation), 0
		}
	}
	return best, ctx.Err()
}
