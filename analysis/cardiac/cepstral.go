package cardiac

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/analysis/dsp/spectrum"
	"huso/analysis/learn"
	"huso/analysis/learn/knn"
	"huso/analysis/learn/reduce"
)

// A minute's map: windows of 32.5 s, half overlapping, at 512 frequencies of which those up to 0.5 Hz are kept.
const (
	MapStep   = 1.0 / 512 // Hz a row
	mapRows   = 257
	mapWindow = 65
	mapFrames = 8 // they reach a little over half a minute into each neighbour
	// MapSeconds is the time that a minute's map covers.
	MapSeconds = (mapWindow + (mapFrames-1)*(mapWindow/2)) / float64(RhythmRate)
)

// CepstralFeatures describes the two published methods' inputs, for a model's card.
var CepstralFeatures = []string{"five cepstral coefficients of a triangular filter bank over the RR spectrogram, for LF and for HF, frame by frame"}

// Map is a minute's spectrogram: power by frame, then by frequency.
type Map [][]float64

// Maps returns a map for each minute, nil for one that cannot be judged. The night is scaled as 2·(y − mean) / range.
func Maps(r Rhythm) []Map {
	e, maps := spectrum.NewEstimator(mapWindow, 1024, RhythmRate), make([]Map, r.Minutes())
	known := slices.DeleteFunc(slices.Clone(r), math.IsNaN)
	// The range leaves out the extreme hundredths, or one missed beat would set the night's scale.
	scale := 2 / (series.QuantileInPlace(known, 0.99) - series.QuantileInPlace(known, 0.01) + 1e-3)
	for minute := range maps {
		if r.Judged(minute) {
			x := r.around(minute, MapSeconds/60+0.01)
			floats.Scale(scale, x)
			for frame := range mapFrames {
				maps[minute] = append(maps[minute], slices.Clone(e.Periodogram(nil, x[frame*(mapWindow/2):])[:mapRows]))
			}
		}
	}
	return maps
}

// Bank is one band's triangular filters and the classifier on their cepstrum.
type Bank struct {
	Edges      []float64         `json:"edges_hz"` // each filter spans two neighbouring edges, and a tenth more
	Projection reduce.Projection `json:"projection"`
	Neighbours knn.Model         `json:"neighbours"`
}

const coefficients = 5

// Weight returns filter k's gain at a frequency.
func (b Bank) Weight(k int, hz float64) float64 {
	return max(0, 1-math.Abs(2*hz-b.Edges[k]-b.Edges[k+1])/(1.1*(b.Edges[k+1]-b.Edges[k])))
}

func (b Bank) cepstrum(m Map) []float64 {
	filters, features := len(b.Edges)-1, make([]float64, len(m)*coefficients)
	var weights []float64
	for k := range filters {
		from, to := max(0, min(mapRows, int(b.Edges[k]/MapStep)-4)), min(mapRows, int(b.Edges[k+1]/MapStep)+5)
		weights = weights[:0]
		for row := from; row < to; row++ {
			weights = append(weights, b.Weight(k, float64(row)*MapStep))
		}
		var cosines [coefficients]float64
		for n := range min(coefficients, filters) {
			cosines[n] = math.Cos(math.Pi * float64(n) * (float64(k) + 0.5) / float64(filters))
		}
		for f, frame := range m {
			floats.AddScaled(features[f*coefficients:][:coefficients], math.Log(1e-6+floats.Dot(weights, frame[from:][:len(weights)])), cosines[:])
		}
	}
	// Sorted over time, because an apnea can fall anywhere in its minute.
	var sorted []float64
	for n := range coefficients {
		sorted = append(sorted, slices.Sorted(slices.Values(learn.Column(slices.Collect(slices.Chunk(features, coefficients)), n)))...)
	}
	return sorted
}

// CepstralModel has a bank for LF, 0.04 to 0.15 Hz, and one for HF, up to 0.5 Hz.
type CepstralModel struct {
	Banks [2]Bank `json:"banks"`
}

// Valid reports whether a model read from a file is whole.
func (m CepstralModel) Valid() bool {
	return !slices.ContainsFunc(m.Banks[:], func(b Bank) bool {
		return len(b.Edges) < 2 || !b.Projection.Fits(mapFrames*coefficients) || !b.Neighbours.Fits(len(b.Projection.Axes)) || b.Neighbours.Classes != 2
	})
}

// Chances returns each minute's probability of apnea: the median, which for two is the mean, of the bands'. NaN for an unjudged one.
func (m CepstralModel) Chances(maps []Map) []float64 {
	chances := make([]float64, len(maps))
	for i, minute := range maps {
		for _, b := range m.Banks {
			if minute == nil {
				chances[i] = math.NaN()
			} else {
				chances[i] += b.Neighbours.Shares(b.Projection.Apply(b.cepstrum(minute)))[1] / 2
			}
		}
	}
	return chances
}

// FitCepstral places the filters evenly, 10 in LF and 5 in HF, or with byRelevance at the local minima of band relevance.
func FitCepstral(nights []Scored[Map], byRelevance bool) (m CepstralModel, _ error) {
	var maps []Map
	var classes []int
	for _, n := range nights {
		for i, minute := range n.Minutes {
			if minute != nil && n.Classes[i] >= 0 {
				maps, classes = append(maps, minute), append(classes, n.Classes[i])
			}
		}
	}
	if !slices.Contains(classes, 0) || !slices.Contains(classes, 1) {
		return m, learn.ErrOneClass
	}
	const mostKept = 4500 // minutes in the model's file
	for k, band := range [2][2]float64{{0.04, 0.15}, {0.15, 0.5}} {
		b := &m.Banks[k]
		if b.Edges = floats.Span(make([]float64, []int{11, 6}[k]), band[0], band[1]); byRelevance {
			b.Edges = relevantEdges(maps, classes, band[0], band[1])
		}
		d := learn.Data{Y: classes}
		for _, minute := range maps {
			d.X = append(d.X, b.cepstrum(minute))
		}
		b.Projection, b.Neighbours = reduce.PLS(d, 6), knn.Model{K: 29, Classes: 2}
		for i := 0; i < len(d.X); i += len(d.X)/mostKept + 1 {
			z := b.Projection.Apply(d.X[i])
			for j := range z {
				z[j] = math.Round(100*z[j]) / 100
			}
			b.Neighbours.X, b.Neighbours.Y = append(b.Neighbours.X, z), append(b.Neighbours.Y, d.Y[i])
		}
	}
	return m, nil
}

// relevantEdges cuts a band at the local minima of its rows' symmetric uncertainty, at least a fifth of the band apart.
func relevantEdges(maps []Map, classes []int, low, high float64) []float64 {
	first, last := int(low/MapStep), int(high/MapStep)
	d := learn.Data{Y: classes}
	for _, m := range maps {
		row := slices.Clone(m[mapFrames/2][first:last])
		for j, v := range row {
			row[j] = math.Log(v + 1e-9)
		}
		d.X = append(d.X, row)
	}
	relevance, edges, apart := reduce.Relevance(d, reduce.Uncertainty), []float64{low}, (high-low)/5
	for j := 1; j < len(relevance)-1; j++ {
		if hz := float64(first+j) * MapStep; relevance[j] < relevance[j-1] && relevance[j] <= relevance[j+1] && hz-edges[len(edges)-1] >= apart && high-hz >= apart {
			edges = append(edges, hz)
		}
	}
	return append(edges, high)
}
