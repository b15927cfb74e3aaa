package staging

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/learn"
	"huso/analysis/learn/network"
	"huso/analysis/learn/trees"
)

// Ensemble averages two classifiers. The network is the better on data like its own;
// the trees do not extrapolate, and so hold up better on another laboratory's.
type Ensemble struct {
	Trees   trees.Boost        `json:"trees"`
	Network network.Classifier `json:"network"`
}

func (e Ensemble) empty() bool { return e.Trees.Classes == 0 }

func (e Ensemble) fits(features int) bool {
	return e.Trees.Fits(features, Classes) && e.Network.Fits(features, Classes)
}

func (e Ensemble) probabilities(x []float64) []float64 {
	p := e.Trees.Probabilities(x)
	floats.Add(p, e.Network.Probabilities(x))
	floats.Scale(0.5, p)
	return p
}

// ofEach returns the probabilities of each row that is not nil, across cores.
func (e Ensemble) ofEach(rows [][]float64) [][]float64 {
	if e.empty() {
		return nil
	}
	all, err := analysis.Each(context.Background(), len(rows), func(_ context.Context, i int) ([]float64, error) {
		if rows[i] == nil {
			return nil, nil
		}
		return e.probabilities(rows[i]), nil
	})
	if err != nil { // a worker's panic, which must not pass for epochs without a signal
		panic(err)
	}
	return all
}

func fitEnsemble(ctx context.Context, d learn.Data) (e Ensemble, err error) {
	if e.Network, err = network.FitClassifier(ctx, d, Classes, 96, min(1_200_000, 30*len(d.X))); err != nil {
		return e, err
	}
	// Neighbouring epochs are much alike, so the trees, which are slow to grow, see only some.
	e.Trees, err = trees.FitBoost(ctx, d.Thinned(100_000), Classes,
		trees.BoostOptions{Rounds: 110, Depth: 5, LeastLeaf: 20, Rate: 0.15, Rows: 0.4, Features: 24 / float64(len(d.X[0]))})
	return e, err
}
