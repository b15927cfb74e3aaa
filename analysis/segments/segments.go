// Package segments classifies stretches of signal by the relevant parts of their time-frequency maps.
package segments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/tfmap"
	"huso/analysis/learn"
	"huso/analysis/learn/knn"
	"huso/analysis/learn/metrics"
	"huso/analysis/learn/reduce"
)

// Reduction names a way of reducing a map.
type Reduction string

// PCA and PLS keep points. The two-sided ones keep bands, and so does Profile,
// which describes each band by five quantiles over time and then applies PLS.
const (
	Profile Reduction = "profile"
	PLS     Reduction = "pls"
	PCA     Reduction = "pca"
	PCA2D   Reduction = "2dpca"
	PLS2D   Reduction = "2dpls"
)

// Reductions lists them.
var Reductions = []Reduction{Profile, PLS, PCA, PCA2D, PLS2D}

// Options say how to classify.
type Options struct {
	Map        tfmap.Kind     `json:"map"`
	Size       int            `json:"size"` // rows and columns
	Relevance  reduce.Measure `json:"relevance"`
	Keep       float64        `json:"keep"` // the share of points or bands
	Reduction  Reduction      `json:"reduction"`
	Components int            `json:"components"`           // 0 for 90% of the variance; 20 for PLS, 10 for 2D-PLS
	Neighbours int            `json:"neighbours,omitempty"` // 0 for three
	// AlongTime makes PCA and PLS keep whole instants in place of points.
	AlongTime bool `json:"along_time,omitempty"`
	Unscaled  bool `json:"-"` // as in tfmap.Shape
}

// DefaultOptions returns the combination that does best on the Bonn EEG.
func DefaultOptions() Options {
	return Options{Map: tfmap.Spectrogram, Size: 128, Relevance: reduce.Uncertainty, Keep: 1, Reduction: Profile}
}

// Window is the samples in a map's window, and so the shortest segment.
const Window = 63

// MapOf returns a segment's map row by row, as log power: levels differ by orders of magnitude between segments.
func (o Options) MapOf(x []float64) []float64 {
	m := slices.Concat(tfmap.Compute(o.Map, x, tfmap.Shape{Rows: o.Size, Columns: o.Size, Window: Window, Unscaled: o.Unscaled})...)
	for i, v := range m {
		m[i] = math.Log(math.Abs(v) + 1e-12)
	}
	return m
}

// Model is a fitted classifier.
type Model struct {
	Options    Options           `json:"options"`
	Kept       []int             `json:"kept"` // points of the map
	Projection reduce.Projection `json:"projection,omitzero"`
	TwoSided   reduce.TwoSided   `json:"two_sided,omitzero"`
	Neighbours knn.Model         `json:"neighbours"`
}

var profileQuantiles = []float64{0.1, 0.3, 0.5, 0.7, 0.9}

func (m Model) selected(full []float64) (x []float64) {
	x = make([]float64, len(m.Kept))
	for i, j := range m.Kept {
		x[i] = full[j]
	}
	if m.Options.Reduction != Profile {
		return x
	}
	var profile []float64
	for band := range slices.Chunk(x, m.Options.Size) {
		for _, p := range profileQuantiles {
			profile = append(profile, series.QuantileInPlace(band, p))
		}
	}
	return profile
}

func (m Model) reduced(selected []float64) []float64 {
	if m.TwoSided.Left != nil {
		return m.TwoSided.Apply(selected)
	}
	return m.Projection.Apply(selected)
}

// Shares returns each class's share of the nearest training segments.
func (m Model) Shares(full []float64) []float64 {
	return m.Neighbours.Shares(m.reduced(m.selected(full)))
}

// BandRelevance averages the points' relevance over each row.
func BandRelevance(points []float64, columns int) (bands []float64) {
	for row := range slices.Chunk(points, columns) {
		bands = append(bands, series.Mean(row))
	}
	return bands
}

// InstantRelevance averages the points' relevance over each column.
func InstantRelevance(points []float64, columns int) []float64 {
	instants := make([]float64, columns)
	for row := range slices.Chunk(points, columns) {
		floats.AddScaled(instants, float64(columns)/float64(len(points)), row)
	}
	return instants
}

// Fit selects, reduces and stores maps.
func Fit(maps learn.Data, o Options) Model {
	m := Model{Options: o}
	relevance := make([]float64, o.Size*o.Size)
	if o.Keep < 1 {
		relevance = reduce.Relevance(maps, o.Relevance)
	}
	if o.Reduction == PCA || o.Reduction == PLS {
		if o.AlongTime {
			relevance = slices.Repeat(InstantRelevance(relevance, o.Size), o.Size)
		}
		m.Kept = reduce.Top(relevance, o.Keep)
	} else {
		for _, band := range reduce.Top(BandRelevance(relevance, o.Size), o.Keep) {
			for column := range o.Size {
				m.Kept = append(m.Kept, band*o.Size+column)
			}
		}
	}
	d := learn.Data{Y: maps.Y}
	for _, full := range maps.X {
		d.X = append(d.X, m.selected(full))
	}
	switch o.Reduction {
	case PCA:
		m.Projection, _ = reduce.PCA(d.X, o.Components)
	case PLS, Profile:
		m.Projection = reduce.PLS(d, cmp.Or(o.Components, 20))
		if len(m.Projection.Axes) > 1 {
			weighByClass(&m.Projection, d)
		}
	default:
		m.TwoSided = fitTwoSided(d, o)
	}
	m.Neighbours = knn.Model{K: cmp.Or(o.Neighbours, 3), Classes: slices.Max(d.Y) + 1, Y: d.Y}
	for _, x := range d.X {
		m.Neighbours.X = append(m.Neighbours.X, m.reduced(x))
	}
	return m
}

// fitTwoSided does not settle for 90% of the variance where a few axes hold it, since those are little more than the overall level.
func fitTwoSided(d learn.Data, o Options) reduce.TwoSided {
	const usualBandAxes = 10
	const timeAxes = 2 // segments are not time-locked
	if o.Components == 0 && o.Reduction == PCA2D {
		if byVariance := reduce.FitTwoSided(d, o.Size, 0, 0, false); len(byVariance.Left) >= usualBandAxes {
			return byVariance
		}
	}
	bandAxes := cmp.Or(o.Components, usualBandAxes)
	return reduce.FitTwoSided(d, o.Size, bandAxes, min(timeAxes, bandAxes), o.Reduction == PLS2D)
}

// weighByClass stretches each PLS axis by how far apart it puts the classes, so that late axes cannot drown the first in a distance.
func weighByClass(p *reduce.Projection, d learn.Data) {
	var scores [][]float64
	for _, x := range d.X {
		scores = append(scores, p.Apply(x))
	}
	for k, axis := range p.Axes {
		sums := make([]float64, slices.Max(d.Y)+1)
		for i, z := range scores {
			sums[d.Y[i]] += z[k] / float64(len(scores))
		}
		floats.Scale(math.Sqrt(floats.Norm(sums, 2)), axis)
	}
}

// CrossValidate returns each fold's confusion matrix. Everything is fitted inside the fold.
func CrossValidate(ctx context.Context, maps learn.Data, folds int, o Options) ([]metrics.Confusion, error) {
	fold := learn.Folds(maps.Y, folds, 1)
	return analysis.Each(ctx, folds, func(_ context.Context, f int) (metrics.Confusion, error) {
		m := Fit(maps.Where(func(i int) bool { return fold[i] != f }), o)
		c := metrics.NewConfusion(slices.Max(maps.Y) + 1)
		for i, full := range maps.X {
			if fold[i] == f {
				c[maps.Y[i]][floats.MaxIdx(m.Shares(full))]++
			}
		}
		return c, nil
	})
}

// Check tells whether the options make sense.
func (o Options) Check() error {
	switch {
	case !slices.Contains(tfmap.Kinds, o.Map):
		return fmt.Errorf("no map %q: choose from %v", o.Map, tfmap.Kinds)
	case !slices.Contains(reduce.Measures, o.Relevance):
		return fmt.Errorf("no relevance measure %q: choose from %v", o.Relevance, reduce.Measures)
	case !slices.Contains(Reductions, o.Reduction):
		return fmt.Errorf("no reduction %q: choose from %v", o.Reduction, Reductions)
	case o.Size < 32 || o.Size > 512 || !(o.Keep > 0 && o.Keep <= 1) || o.Components < 0:
		return errors.New("the size is from 32 to 512, the share kept above 0 and at most 1, and the components 0 or more")
	case o.Neighbours < 0:
		return errors.New("the neighbours are 1 or more")
	}
	return nil
}

// Valid reports whether a model read from a file is whole, by using it.
func (m Model) Valid() (valid bool) {
	var err error
	defer analysis.Recover(&err)
	return m.Options.Check() == nil && m.Neighbours.Fits(len(m.reduced(m.selected(make([]float64, m.Options.Size*m.Options.Size)))))
}
