package cardiac

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/analysis/dsp/spectrum"
)

// publishedFrames windows, a little over half overlapping, fill one minute exactly.
const publishedFrames = 3

// PublishedFeatures describes the inputs of the two methods in their source's form, for a model's card.
var PublishedFeatures = []string{
	"five cepstral coefficients of a triangular filter bank over one minute's RR spectrogram, in order of time",
}

// PublishedMaps is Maps as the source has it: each covers its own minute and nothing more.
func PublishedMaps(r Rhythm) []Map {
	e := spectrum.NewEstimator(mapWindow, 1024, RhythmRate)
	maps := make([]Map, r.Minutes())
	scale := r.scale()
	for minute := range maps {
		if !r.Judged(minute) {
			continue
		}
		x := slices.Repeat([]float64{math.NaN()}, perMinute)
		copy(x, r[minute*perMinute:])
		series.Bridge(x)
		floats.Scale(scale, x)
		for frame := range publishedFrames {
			start := frame * (perMinute - mapWindow) / (publishedFrames - 1)
			maps[minute] = append(maps[minute], slices.Clone(e.Periodogram(nil, x[start:])[:mapRows]))
		}
	}
	return maps
}

// FitPublished is FitCepstral on PublishedMaps: relevance is variability, and the projection is PCA.
func FitPublished(nights []Scored[Map], byRelevance bool) (CepstralModel, error) {
	return fitCepstral(nights, CepstralModel{Published: true}, byRelevance)
}
