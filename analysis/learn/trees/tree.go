// Package trees has random forests and gradient boosting, on one histogram-based tree.
package trees

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// Tree is stored by node. A leaf has Left 0 and its output in Value; any other node
// sends x to Left if x[Feature] ≤ Value, and to Left + 1 otherwise.
type Tree struct {
	Feature []int32   `json:"f"`
	Left    []int32   `json:"l"`
	Value   []float32 `json:"v"`
}

func (t *Tree) output(x []float64) float64 {
	node := int32(0)
	for t.Left[node] != 0 {
		node = t.next(node, x)
	}
	return float64(t.Value[node])
}

// next returns the node that x goes on to; a leaf is its own.
func (t *Tree) next(node int32, x []float64) int32 {
	left := t.Left[node]
	if left == 0 {
		return node
	}
	right := int32(0) // a sum and not a branch, which would be guessed wrong half of the time
	if float32(x[t.Feature[node]]) > t.Value[node] {
		right = 1
	}
	return left + right
}

// fits reports whether every path of a tree read from a file ends in a leaf.
func fits(trees []Tree, features int) bool {
	return len(trees) > 0 && !slices.ContainsFunc(trees, func(t Tree) bool {
		if len(t.Left) == 0 || len(t.Feature) != len(t.Left) || len(t.Value) != len(t.Left) {
			return true
		}
		for node, left := range t.Left {
			if left != 0 && (int(left) <= node || int(left)+1 >= len(t.Left) || t.Feature[node] < 0 || int(t.Feature[node]) >= features) {
				return true
			}
		}
		return false
	})
}

const maxBins = 64

// binned is a data set with each feature cut at its quantiles.
type binned struct {
	edges [][]float32
	bins  [][]uint8 // by feature, then by example
}

func newBinned(rows [][]float64) binned {
	var b binned
	for j := range rows[0] {
		var sample, edges []float32
		for i := 0; i < len(rows); i += len(rows)/5000 + 1 {
			sample = append(sample, float32(rows[i][j]))
		}
		slices.Sort(sample)
		for k := 1; k < maxBins; k++ {
			edges = append(edges, sample[k*len(sample)/maxBins])
		}
		edges = slices.Compact(edges)
		bins := make([]uint8, len(rows))
		for i, row := range rows {
			bins[i] = uint8(sort.Search(len(edges), func(k int) bool { return float32(row[j]) <= edges[k] }))
		}
		b.edges = append(b.edges, edges)
		b.bins = append(b.bins, bins)
	}
	return b
}

// sums are targets and weights added up; a leaf's output is their ratio.
type sums struct{ target, weight, count float32 }

// grower splits where Σtarget² / (Σweight + ridge) gains most. For targets of 0 and 1
// with unit weights that is the Gini criterion; for gradients and Hessians, Newton boosting.
type grower struct {
	binned
	examples        []sums
	depth, features int
	leastLeaf       float32
	ridge, shrink   float32
	random          *rand.Rand
	tree            Tree
	importance      []float64
}

func (g *grower) grow(members []int32) Tree {
	g.tree = Tree{[]int32{0}, []int32{0}, []float32{0}}
	g.importance = make([]float64, len(g.bins))
	g.split(0, members, g.depth)
	return g.tree
}

func (g *grower) score(s sums) float32 { return s.target * s.target / (s.weight + g.ridge + 1e-9) }

func (g *grower) split(node int, members []int32, depth int) {
	var total sums
	for _, i := range members {
		total = sums{total.target + g.examples[i].target, total.weight + g.examples[i].weight, total.count + 1}
	}
	g.tree.Value[node] = float32(math.Round(1e4*float64(g.shrink*total.target/(total.weight+g.ridge+1e-9))) / 1e4)
	if depth == 0 {
		return
	}
	feature, bin, most := -1, 0, float32(1e-4)
	for _, j := range g.random.Perm(len(g.bins))[:g.features] {
		var histogram [maxBins]sums
		for bins, k := g.bins[j], 0; k < len(members); k++ {
			h := &histogram[bins[members[k]]%maxBins]
			e := g.examples[members[k]]
			h.target = h.target + e.target
			h.weight = h.weight + e.weight
			h.count = h.count + 1
		}
		var left sums
		for k, h := range histogram[:len(g.edges[j])] {
			left = sums{left.target + h.target, left.weight + h.weight, left.count + h.count}
			right := sums{total.target - left.target, total.weight - left.weight, total.count - left.count}
			if gain := g.score(left) + g.score(right) - g.score(total); gain > most && min(left.count, right.count) >= g.leastLeaf {
				feature, bin, most = j, k, gain
			}
		}
	}
	if feature < 0 {
		return
	}
	g.importance[feature] += float64(most)
	below := 0
	for k, i := range members {
		if int(g.bins[feature][i]) <= bin {
			members[below], members[k], below = i, members[below], below+1
		}
	}
	t, left := &g.tree, len(g.tree.Left)
	t.Feature[node] = int32(feature)
	t.Left[node] = int32(left)
	t.Value[node] = g.edges[feature][bin]
	t.Feature = append(t.Feature, 0, 0)
	t.Left = append(t.Left, 0, 0)
	t.Value = append(t.Value, 0, 0)
	g.split(left, members[:below], depth-1)
	g.split(left+1, members[below:], depth-1)
}
