package trees

import (
	"context"
	"math/rand/v2"
	"slices"

	"huso/analysis"
	"huso/analysis/learn"
)

// Boost is gradient-boosted trees with a softmax output: tree i adds to the score of class i mod Classes.
type Boost struct {
	Classes int    `json:"classes"`
	Trees   []Tree `json:"trees"`
}

// BoostOptions say how to fit one.
type BoostOptions struct {
	Rounds, Depth, LeastLeaf int
	Rate                     float64
	Rows, Features           float64 // the shares that each tree, and each split, draws
}

// Fits reports whether the model is whole and has this shape.
func (b Boost) Fits(features, classes int) bool {
	return b.Classes == classes && fits(b.Trees, features)
}

// Probabilities returns one for each class.
func (b Boost) Probabilities(x []float64) []float64 {
	scores, i := make([]float64, b.Classes), 0
	// Four trees are walked in step, since each walk mostly waits for memory.
	for ; i+4 <= len(b.Trees); i += 4 {
		t := (*[4]Tree)(b.Trees[i:])
		var at [4]int32
		for t[0].Left[at[0]]|t[1].Left[at[1]]|t[2].Left[at[2]]|t[3].Left[at[3]] != 0 {
			at[0], at[1], at[2], at[3] = t[0].next(at[0], x), t[1].next(at[1], x), t[2].next(at[2], x), t[3].next(at[3], x)
		}
		for k, leaf := range at {
			scores[(i+k)%b.Classes] += float64(t[k].Value[leaf])
		}
	}
	for ; i < len(b.Trees); i++ {
		scores[i%b.Classes] += b.Trees[i].output(x)
	}
	return learn.Softmax(scores)
}

// FitBoost fits a model. It is the same for any number of workers.
func FitBoost(ctx context.Context, d learn.Data, classes int, o BoostOptions) (Boost, error) {
	if len(d.Y) == 0 || d.Count(d.Y[0]) == len(d.Y) {
		return Boost{}, learn.ErrOneClass
	}
	b := Boost{Classes: classes}
	data := newBinned(d.X)
	n := len(d.X)
	scores := make([]float64, n*classes)
	probabilities := make([]float64, n*classes)
	growers := make([]grower, classes)
	for k := range growers {
		growers[k] = grower{
			binned: data, examples: make([]sums, n), depth: o.Depth, features: max(1, int(o.Features*float64(len(d.X[0])))),
			leastLeaf: float32(o.LeastLeaf), ridge: 5, shrink: float32(o.Rate), random: rand.New(rand.NewPCG(1, uint64(k))),
		}
	}
	for round := range o.Rounds {
		copy(probabilities, scores)
		for row := range slices.Chunk(probabilities, classes) {
			learn.Softmax(row)
		}
		grown, err := analysis.Each(analysis.Part(ctx, round, o.Rounds), classes, func(_ context.Context, k int) (Tree, error) {
			g := &growers[k]
			var members []int32
			for i := range n {
				if p := probabilities[i*classes+k]; g.random.Float64() < o.Rows {
					g.examples[i] = sums{
						target: float32(d.Weight(i) * (float64(learn.Class(d.Y[i] == k)) - p)),
						weight: float32(d.Weight(i) * p * (1 - p)),
					}
					members = append(members, int32(i))
				}
			}
			return g.grow(members), nil
		})
		if err != nil {
			return b, err
		}
		for i, x := range d.X {
			for k, tree := range grown {
				scores[i*classes+k] += tree.output(x)
			}
		}
		b.Trees = append(b.Trees, grown...)
	}
	return b, nil
}
