package cardiac

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/learn"
	"huso/analysis/learn/knn"
	"huso/analysis/learn/reduce"
)

// LF and HF, in Hz, with the filter counts that the source chose.
var bands = [2]struct {
	low, high float64
	filters   int
}{{0.04, 0.15, 10}, {0.15, 0.5, 5}}

// labelledMaps are the minutes that were both judged and scored.
type labelledMaps struct {
	maps    []Map
	classes []int
}

func labelledIn(nights []Scored[Map]) (l labelledMaps, _ error) {
	for _, n := range nights {
		for i, minute := range n.Minutes {
			if minute != nil && n.Classes[i] >= 0 {
				l.maps = append(l.maps, minute)
				l.classes = append(l.classes, n.Classes[i])
			}
		}
	}
	if !slices.Contains(l.classes, 0) || !slices.Contains(l.classes, 1) {
		return l, learn.ErrOneClass
	}
	return l, nil
}

// published reports whether the maps are PublishedMaps.
func (l labelledMaps) published() bool { return len(l.maps[0]) == publishedFrames }

// FitCepstral places the filters evenly, 10 in LF and 5 in HF, or with byRelevance at the local minima of band relevance.
func FitCepstral(nights []Scored[Map], byRelevance bool) (CepstralModel, error) {
	return fitCepstral(nights, CepstralModel{}, byRelevance)
}

func fitCepstral(nights []Scored[Map], m CepstralModel, byRelevance bool) (CepstralModel, error) {
	l, err := labelledIn(nights)
	if err != nil {
		return m, err
	}
	for k, band := range bands {
		edges := floats.Span(make([]float64, band.filters+1), band.low, band.high)
		if byRelevance {
			edges = l.relevantEdges(band.low, band.high)
		}
		m.Banks[k] = l.fitBank(edges)
	}
	return m, nil
}

func (l labelledMaps) fitBank(edges []float64) Bank {
	const mostKept = 4500 // minutes in the model's file
	b := Bank{Edges: edges, Neighbours: knn.Model{K: 29, Classes: 2}}
	d := learn.Data{Y: l.classes}
	for _, minute := range l.maps {
		d.X = append(d.X, b.cepstrum(minute))
	}
	if l.published() {
		b.Projection, _ = reduce.PCA(d.X, len(d.X[0])) // the source keeps about 20 components, and there are 15
	} else {
		b.Projection = reduce.PLS(d, 6)
	}
	for i := 0; i < len(d.X); i += len(d.X)/mostKept + 1 {
		z := b.Projection.Apply(d.X[i])
		for j := range z {
			z[j] = math.Round(100*z[j]) / 100
		}
		b.Neighbours.X = append(b.Neighbours.X, z)
		b.Neighbours.Y = append(b.Neighbours.Y, d.Y[i])
	}
	return b
}

// relevantEdges cuts a band at the local minima of its rows' relevance, at least a fifth of the band apart.
func (l labelledMaps) relevantEdges(low, high float64) []float64 {
	first, last := int(low/MapStep), int(high/MapStep)
	d := learn.Data{Y: l.classes}
	for _, m := range l.maps {
		row := slices.Clone(m[len(m)/2][first:last])
		for j, v := range row {
			row[j] = math.Log(v + 1e-9)
		}
		d.X = append(d.X, row)
	}
	measure := reduce.Uncertainty
	if l.published() {
		measure = reduce.Variability
	}
	relevance := reduce.Relevance(d, measure)
	edges := []float64{low}
	apart := (high - low) / 5
	for j := 1; j < len(relevance)-1; j++ {
		hz := float64(first+j) * MapStep
		isMinimum := relevance[j] < relevance[j-1] && relevance[j] <= relevance[j+1]
		if isMinimum && hz-edges[len(edges)-1] >= apart && high-hz >= apart {
			edges = append(edges, hz)
		}
	}
	return append(edges, high)
}

// SearchFilters returns, for LF and for HF alone, the accuracy on some nights of each count of even filters fitted on others.
func SearchFilters(ctx context.Context, training, tested []Scored[Map], counts []int) (accuracy [2][]float64, _ error) {
	fitted, err := labelledIn(training)
	if err != nil {
		return accuracy, err
	}
	held, err := labelledIn(tested)
	for k := 0; k < len(bands) && err == nil; k++ {
		accuracy[k], err = analysis.Each(analysis.Part(ctx, k, len(bands)), len(counts), func(_ context.Context, i int) (float64, error) {
			bank := fitted.fitBank(floats.Span(make([]float64, counts[i]+1), bands[k].low, bands[k].high))
			right := 0
			for j, minute := range held.maps {
				if learn.Class(bank.chance(minute) > 0.5) == held.classes[j] {
					right++
				}
			}
			return float64(right) / float64(len(held.maps)), nil
		})
	}
	return accuracy, err
}
