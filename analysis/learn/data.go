// Package learn holds what the learning methods share. Each method is a sub-package.
package learn

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"huso/analysis/dsp/series"
)

// Data is labelled examples. Classes are counted from 0.
type Data struct {
	X       [][]float64
	Y       []int
	Weights []float64 // nil for equal ones
}

// ErrOneClass is returned when there is nothing to tell apart.
var ErrOneClass = errors.New("both positive and negative examples are needed")

// Add appends one example.
func (d *Data) Add(x []float64, y int) { d.X, d.Y = append(d.X, x), append(d.Y, y) }

// Weight returns the weight of example i.
func (d Data) Weight(i int) float64 {
	if d.Weights == nil {
		return 1
	}
	return d.Weights[i]
}

// Count returns the number of examples of a class.
func (d Data) Count(class int) int {
	count := 0
	for _, y := range d.Y {
		if y == class {
			count++
		}
	}
	return count
}

// Where returns the examples whose index passes.
func (d Data) Where(keep func(i int) bool) Data {
	var part Data
	for i := range d.X {
		if keep(i) {
			part.Add(d.X[i], d.Y[i])
			if d.Weights != nil {
				part.Weights = append(part.Weights, d.Weights[i])
			}
		}
	}
	return part
}

// Thinned returns evenly spaced examples, no more than most of them.
func (d Data) Thinned(most int) Data {
	stride := len(d.X)/most + 1
	return d.Where(func(i int) bool { return i%stride == 0 })
}

// Discounted weights reviewed examples, unless they have weights. Under a detector's threshold a reviewer
// sees no candidates and only adds positives; at full weight they would teach it to propose everything.
func (d Data) Discounted(probability func([]float64) float64, threshold float64) Data {
	if d.Weights != nil {
		return d
	}
	d.Weights = make([]float64, len(d.X))
	for i, x := range d.X {
		d.Weights[i] = 1
		if probability(x) < threshold && d.Y[i] == 1 {
			d.Weights[i] = 0.1
		}
	}
	return d
}

// Column returns one feature of every row.
func Column(rows [][]float64, j int) []float64 {
	column := make([]float64, len(rows))
	for i, row := range rows {
		column[i] = row[j]
	}
	return column
}

// Class turns a truth into class 1 or 0.
func Class(positive bool) int {
	if positive {
		return 1
	}
	return 0
}

// Folds deals examples into k folds with the same share of each class.
func Folds(classes []int, k int, seed uint64) []int {
	order := rand.New(rand.NewPCG(seed, 0)).Perm(len(classes))
	slices.SortStableFunc(order, func(a, b int) int { return classes[a] - classes[b] })
	folds := make([]int, len(classes))
	for rank, i := range order {
		folds[i] = rank % k
	}
	return folds
}

// Scaler brings each feature to mean 0 and standard deviation 1.
type Scaler struct {
	Mean []float64 `json:"mean"`
	SD   []float64 `json:"sd"`
}

// NewScaler measures rows. A constant feature is only centred.
func NewScaler(rows [][]float64) Scaler {
	var s Scaler
	for j := range rows[0] {
		mean, sd := series.MeanSD(Column(rows, j))
		if sd < 1e-12 {
			sd = 1
		}
		s.Mean, s.SD = append(s.Mean, mean), append(s.SD, sd)
	}
	return s
}

// Fits reports whether the scaler is for this many features.
func (s Scaler) Fits(features int) bool {
	return len(s.Mean) == features && len(s.SD) == features && !slices.Contains(s.SD, 0)
}

// Apply returns a scaled copy of x.
func (s Scaler) Apply(x []float64) []float64 {
	scaled := make([]float64, len(x))
	for j, v := range x {
		scaled[j] = (v - s.Mean[j]) / s.SD[j]
	}
	return scaled
}

// All returns scaled copies of rows.
func (s Scaler) All(rows [][]float64) [][]float64 {
	scaled := make([][]float64, len(rows))
	for i, row := range rows {
		scaled[i] = s.Apply(row)
	}
	return scaled
}

// Sigmoid turns log odds into a probability.
func Sigmoid(z float64) float64 { return 1 / (1 + math.Exp(-z)) }

// Logit turns a probability into log odds, kept within ±7.
func Logit(p float64) float64 {
	p = max(1e-3, min(1-1e-3, p))
	return math.Log(p / (1 - p))
}

// Softmax turns scores into probabilities, in place.
func Softmax(scores []float64) []float64 {
	top, sum := slices.Max(scores), 0.0
	for k, s := range scores {
		scores[k] = math.Exp(s - top)
		sum += scores[k]
	}
	for k := range scores {
		scores[k] /= sum
	}
	return scores
}

// Leading returns the examples with only their first features.
func (d Data) Leading(features int) Data {
	d.X = slices.Clone(d.X)
	for i, x := range d.X {
		d.X[i] = x[:features:features]
	}
	return d
}
