package trees

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/learn"
)

// Forest is a random forest for two classes.
type Forest struct {
	Trees      []Tree    `json:"trees"`
	Depth      int       `json:"depth"`
	OutOfBag   float64   `json:"out_of_bag_accuracy"`
	Importance []float64 `json:"importance"` // Gini, adding up to 1
}

// ForestOptions say how to grow one. Each split looks at log₂ p of the p features.
type ForestOptions struct {
	Trees     int
	Depths    []int   // to choose from, out of bag; the first wins a tie
	LeastLeaf float64 // a share of the examples
}

// Fits reports whether the forest is whole and takes this many features.
func (f Forest) Fits(features int) bool {
	return fits(f.Trees, features) && len(f.Importance) == features
}

// Probability returns P(class 1).
func (f Forest) Probability(x []float64) float64 {
	sum := 0.0
	for _, t := range f.Trees {
		sum += t.output(x)
	}
	return sum / float64(len(f.Trees))
}

// FitForest grows a forest at each depth and keeps the one that is right most often out of bag.
func FitForest(ctx context.Context, d learn.Data, o ForestOptions) (Forest, error) {
	if d.Count(0) == 0 || d.Count(1) == 0 {
		return Forest{}, learn.ErrOneClass
	}
	n, p := len(d.X), len(d.X[0])
	shared := grower{
		binned:    newBinned(d.X),
		features:  max(1, int(math.Log2(float64(p)))),
		leastLeaf: float32(max(1, o.LeastLeaf*float64(n))),
		shrink:    1,
	}
	for _, y := range d.Y {
		shared.examples = append(shared.examples, sums{target: float32(y), weight: 1})
	}
	forests, err := analysis.Each(ctx, len(o.Depths), func(_ context.Context, k int) (Forest, error) {
		f := Forest{Depth: o.Depths[k], Importance: make([]float64, p)}
		g := shared
		g.depth, g.random = f.Depth, rand.New(rand.NewPCG(1, 0))
		votes := make([]float64, n)
		for range o.Trees {
			members, inBag := make([]int32, n), make([]bool, n)
			for i := range members {
				members[i] = g.random.Int32N(int32(n))
				inBag[members[i]] = true
			}
			tree := g.grow(members)
			f.Trees = append(f.Trees, tree)
			floats.Add(f.Importance, g.importance)
			for i, x := range d.X {
				if !inBag[i] {
					votes[i] += tree.output(x) - 0.5
				}
			}
		}
		right := 0
		for i, vote := range votes {
			right += learn.Class(learn.Class(vote > 0) == d.Y[i])
		}
		f.OutOfBag = float64(right) / float64(n)
		floats.Scale(1/(floats.Sum(f.Importance)+1e-300), f.Importance)
		return f, nil
	})
	best := forests[0]
	for _, f := range forests {
		if f.OutOfBag > best.OutOfBag {
			best = f
		}
	}
	return best, err
}
