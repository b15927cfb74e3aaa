// Package knn classifies by the nearest neighbours.
package knn

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Model is its own examples.
type Model struct {
	K       int         `json:"k"`
	Classes int         `json:"classes"`
	X       [][]float64 `json:"x"`
	Y       []int       `json:"y"`
}

// Fits reports whether the model is whole and takes this many features.
func (m Model) Fits(features int) bool {
	return m.K > 0 && len(m.Y) > 0 && len(m.X) == len(m.Y) && slices.Min(m.Y) >= 0 && slices.Max(m.Y) < m.Classes &&
		!slices.ContainsFunc(m.X, func(x []float64) bool { return len(x) != features })
}

// Shares returns each class's share of the K nearest. The nearest counts a hair more, which breaks ties.
func (m Model) Shares(x []float64) []float64 {
	var distances []float64
	var classes []int
	for i, row := range m.X {
		d := 0.0 // squared
		for j, v := range row[:len(x)] {
			d += (v - x[j]) * (v - x[j])
		}
		if len(distances) < m.K || d < distances[m.K-1] {
			at, _ := slices.BinarySearch(distances, d)
			keep := min(m.K, len(distances)+1)
			distances = slices.Insert(distances, at, d)[:keep]
			classes = slices.Insert(classes, at, m.Y[i])[:keep]
		}
	}
	shares := make([]float64, m.Classes)
	for _, class := range classes {
		shares[class]++
	}
	shares[classes[0]] += 1e-6
	floats.Scale(1/floats.Sum(shares), shares)
	return shares
}
