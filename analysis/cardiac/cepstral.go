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
var CepstralFeatures = []string{
	"five cepstral coefficients of a triangular filter bank over the RR spectrogram, for LF and for HF, frame by frame",
}

// Map is a minute's spectrogram: power by frame, then by frequency.
type Map [][]float64

// Maps returns a map for each minute, nil for one that cannot be judged. The night is scaled as 2·(y − mean) / range.
func Maps(r Rhythm) []Map {
	e := spectrum.NewEstimator(mapWindow, 1024, RhythmRate)
	maps := make([]Map, r.Minutes())
	scale := r.scale()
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

// scale is 2 / range. The range leaves out the extreme hundredths, or one missed beat would set the night's scale.
func (r Rhythm) scale() float64 {
	known := slices.DeleteFunc(slices.Clone(r), math.IsNaN)
	return 2 / (series.QuantileInPlace(known, 0.99) - series.QuantileInPlace(known, 0.01) + 1e-3)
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
	filters := len(b.Edges) - 1
	features := make([]float64, len(m)*coefficients)
	var weights []float64
	for k := range filters {
		from := max(0, min(mapRows, int(b.Edges[k]/MapStep)-4))
		to := min(mapRows, int(b.Edges[k+1]/MapStep)+5)
		weights = weights[:0]
		for row := from; row < to; row++ {
			weights = append(weights, b.Weight(k, float64(row)*MapStep))
		}
		var cosines [coefficients]float64
		for n := range min(coefficients, filters) {
			cosines[n] = math.Cos(math.Pi * float64(n) * (float64(k) + 0.5) / float64(filters))
		}
		for f, frame := range m {
			floats.AddScaled(
				features[f*coefficients:][:coefficients],
				math.Log(1e-6+floats.Dot(weights, frame[from:][:len(weights)])),
				cosines[:],
			)
		}
	}
	if len(m) == publishedFrames {
		return features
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
	Banks     [2]Bank `json:"banks"`
	Published bool    `json:"published,omitempty"` // it judges PublishedMaps
}

// Valid reports whether a model read from a file is whole.
func (m CepstralModel) Valid() bool {
	frames := mapFrames
	if m.Published {
		frames = publishedFrames
	}
	return !slices.ContainsFunc(m.Banks[:], func(b Bank) bool {
		return len(b.Edges) < 2 || !b.Projection.Fits(frames*coefficients) || !b.Neighbours.Fits(len(b.Projection.Axes)) ||
			b.Neighbours.Classes != 2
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
				chances[i] += b.chance(minute) / 2
			}
		}
	}
	return chances
}

func (b Bank) chance(minute Map) float64 {
	return b.Neighbours.Shares(b.Projection.Apply(b.cepstrum(minute)))[1]
}
