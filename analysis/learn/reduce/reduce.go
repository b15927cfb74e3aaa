// Package reduce ranks features by relevance and projects them onto a few axes.
package reduce

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"huso/analysis/learn"
	"huso/analysis/learn/metrics"
)

// Projection is z = Axes·(x − Mean).
type Projection struct {
	Mean []float64   `json:"mean"`
	Axes [][]float64 `json:"axes"`
}

// Fits reports whether the projection is whole and takes this many features.
func (p Projection) Fits(features int) bool {
	return len(p.Mean) == features && len(p.Axes) > 0 && !slices.ContainsFunc(p.Axes, func(a []float64) bool { return len(a) != features })
}

// Apply projects x.
func (p Projection) Apply(x []float64) []float64 {
	centred := floats.SubTo(make([]float64, len(x)), x, p.Mean)
	z := make([]float64, len(p.Axes))
	for k, axis := range p.Axes {
		z[k] = floats.Dot(axis, centred)
	}
	return z
}

func centre(rows [][]float64) (mean []float64, x *mat.Dense) {
	mean = make([]float64, len(rows[0]))
	x = mat.NewDense(len(rows), len(rows[0]), nil)
	for _, row := range rows {
		floats.AddScaled(mean, 1/float64(len(rows)), row)
	}
	for i, row := range rows {
		floats.SubTo(x.RawRowView(i), row, mean)
	}
	return mean, x
}

// Leading returns count eigenvectors of a scatter matrix, or with count 0 those that hold 90% of its trace.
func Leading(scatter *mat.SymDense, count int) (vectors [][]float64, values []float64) {
	var eigen mat.EigenSym
	var all mat.Dense
	if !eigen.Factorize(scatter, true) {
		return nil, nil
	}
	eigen.VectorsTo(&all)
	rising := eigen.Values(nil)
	for k := len(rising) - 1; k >= 0; k-- {
		vectors = append(vectors, mat.Col(nil, k, &all))
		values = append(values, rising[k])
		if len(values) == count || count == 0 && floats.Sum(values) >= 0.9*floats.Sum(rising) || k > 0 && rising[k-1] <= 1e-10*values[0] {
			break
		}
	}
	return vectors, values
}

// PCA returns the principal axes and their scatter; count is as for Leading.
func PCA(rows [][]float64, count int) (Projection, []float64) {
	mean, x := centre(rows)
	var scatter mat.SymDense
	if len(mean) <= len(rows) {
		scatter.SymOuterK(1, x.T())
		axes, values := Leading(&scatter, count)
		return Projection{mean, axes}, values
	}
	scatter.SymOuterK(1, x) // with more features than examples, the examples' matrix is the smaller
	axes, values := Leading(&scatter, count)
	for k, u := range axes {
		var v mat.VecDense
		v.MulVec(x.T(), mat.NewVecDense(len(u), u))
		axes[k] = v.RawVector().Data
		floats.Scale(1/math.Sqrt(values[k]+1e-300), axes[k])
	}
	return Projection{mean, axes}, values
}

// PLS returns the axes that covary most with the class, by SIMPLS. Their scores have equal variance.
func PLS(d learn.Data, count int) Projection {
	mean, x := centre(d.X)
	cross := mat.NewDense(slices.Max(d.Y)+1, len(mean), nil)
	for i, y := range d.Y {
		floats.Add(cross.RawRowView(y), x.RawRowView(i))
	}
	p, first := Projection{Mean: mean}, mat.Norm(cross, 2)
	var basis [][]float64
	for len(p.Axes) == 0 || len(p.Axes) < min(count, len(d.X)-1) && mat.Norm(cross, 2) > 1e-8*first {
		var scatter mat.SymDense
		var axis, scores, loading mat.VecDense
		scatter.SymOuterK(1, cross)
		mix, _ := Leading(&scatter, 1)
		axis.MulVec(cross.T(), mat.NewVecDense(len(mix[0]), mix[0]))
		scores.MulVec(x, &axis)
		loading.MulVec(x.T(), &scores)
		axis.ScaleVec(math.Sqrt(float64(len(d.X)))/(scores.Norm(2)+1e-300), &axis)
		v := loading.RawVector().Data
		for _, b := range basis {
			floats.AddScaled(v, -floats.Dot(b, v), b)
		}
		floats.Scale(1/(floats.Norm(v, 2)+1e-300), v)
		for c := range mix[0] {
			floats.AddScaled(cross.RawRowView(c), -floats.Dot(cross.RawRowView(c), v), v)
		}
		p.Axes = append(p.Axes, axis.RawVector().Data)
		basis = append(basis, v)
	}
	return p
}

// TwoSided is Y = Left·S·Rightᵀ, for a map S that is stored row by row.
type TwoSided struct {
	Left  [][]float64 `json:"left"`
	Right [][]float64 `json:"right"`
}

// FitTwoSided is 2D-PCA; with supervised it is 2D-PLS, on each class's summed deviations in place of each map's.
func FitTwoSided(d learn.Data, columns, left, right int, supervised bool) TwoSided {
	mean, x := centre(d.X)
	if supervised {
		sums := mat.NewDense(slices.Max(d.Y)+1, len(mean), nil)
		for i, y := range d.Y {
			floats.Add(sums.RawRowView(y), x.RawRowView(i))
		}
		x = sums
	}
	rows := len(mean) / columns
	byRow := mat.NewSymDense(rows, nil)
	byColumn := mat.NewSymDense(columns, nil)
	for deviation := range slices.Chunk(x.RawMatrix().Data, len(mean)) {
		s := mat.NewDense(rows, columns, deviation)
		byRow.SymRankK(byRow, 1, s)
		byColumn.SymRankK(byColumn, 1, s.T())
	}
	var t TwoSided
	t.Left, _ = Leading(byRow, left)
	t.Right, _ = Leading(byColumn, right)
	return t
}

// Apply projects a map.
func (t TwoSided) Apply(x []float64) (z []float64) {
	for _, right := range t.Right {
		var narrowed []float64
		for row := range slices.Chunk(x, len(right)) {
			narrowed = append(narrowed, floats.Dot(row, right))
		}
		for _, left := range t.Left {
			z = append(z, floats.Dot(left, narrowed))
		}
	}
	return z
}

// Measure names a measure of relevance.
type Measure string

// The measures. Variability needs no labels.
const (
	Uncertainty Measure = "uncertainty"
	Correlation Measure = "correlation"
	Variability Measure = "variability"
)

// Measures lists them.
var Measures = []Measure{Uncertainty, Correlation, Variability}

// Relevance returns each feature's: 2·I(x; c) / (H(x) + H(c)); |r| with the class; or the mean of |λ²·v| over the leading components.
func Relevance(d learn.Data, measure Measure) []float64 {
	relevance := make([]float64, len(d.X[0]))
	if measure == Variability {
		p, values := PCA(d.X, 0)
		for k, axis := range p.Axes {
			for j, v := range axis {
				relevance[j] += math.Abs(v) * values[k] * values[k] / (values[0] * values[0]) / float64(len(values))
			}
		}
		return relevance
	}
	classes := make([]float64, len(d.Y))
	count := slices.Max(d.Y) + 1
	for i, y := range d.Y {
		classes[i] = float64(y)
	}
	for j := range relevance {
		if column := learn.Column(d.X, j); measure == Uncertainty {
			mutual, ofFeature, ofClass := metrics.Information(column, d.Y, count)
			relevance[j] = 2 * mutual / (ofFeature + ofClass)
		} else if r := stat.Correlation(column, classes, nil); !math.IsNaN(r) {
			relevance[j] = math.Abs(r)
		}
	}
	return relevance
}

// Top returns, in rising order, the indexes of the most relevant share.
func Top(relevance []float64, share float64) []int {
	order := make([]int, len(relevance))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(relevance[b], relevance[a]) })
	return slices.Sorted(slices.Values(order[:max(1, int(math.Round(share*float64(len(order)))))]))
}
