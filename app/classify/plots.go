package classify

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/learn/reduce"
	"huso/analysis/segments"
	"huso/app/figure"
)

// SavePlots draws the relevance of points, bands and instants, and the accuracy against the share kept,
// the neighbours, the components and the share of time kept.
func (s Set) SavePlots(ctx context.Context, folder string, folds int, o segments.Options) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	if err := s.relevanceFigure(o).Save(filepath.Join(folder, "relevance.png"), nil); err != nil {
		return err
	}
	for i, e := range experiments {
		curve, err := s.try(analysis.Part(ctx, i, len(experiments)), e, folds, o)
		if err == nil {
			err = curve.Save(filepath.Join(folder, e.file+".png"), nil)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// experiment cross-validates again for each value of one option.
type experiment struct {
	file, title, axis string

	values []float64
	vary   func(o *segments.Options, value float64)
}

var shares = []float64{0.05, 0.1, 0.25, 0.5, 0.75, 1}

var experiments = []experiment{
	{
		"accuracy", "Accuracy against the share kept", "Share kept", shares,
		func(o *segments.Options, share float64) { o.Keep = share },
	},
	{
		"accuracy-by-neighbours", "Accuracy against the neighbours", "Neighbours",
		[]float64{1, 3, 5, 9, 15, 25},
		func(o *segments.Options, k float64) { o.Neighbours = int(k) },
	},
	{
		"accuracy-by-components", "Accuracy against the components", "Components",
		[]float64{1, 2, 4, 8, 16, 30},
		func(o *segments.Options, count float64) { o.Components = int(count) },
	},
	{
		"accuracy-along-time", "Selection along time: the most relevant instants, then PLS", "Share of the instants kept", shares,
		func(o *segments.Options, share float64) { o.Keep, o.Reduction, o.AlongTime = share, segments.PLS, true },
	},
}

func (s Set) try(ctx context.Context, e experiment, folds int, o segments.Options) (figure.Figure, error) {
	curve := figure.Series{X: e.values, Colour: figure.Blue}
	for i, value := range e.values {
		e.vary(&o, value)
		r, err := s.Validate(analysis.Part(ctx, i, len(e.values)), folds, o)
		if err != nil {
			return figure.Figure{}, err
		}
		curve.Y = append(curve.Y, float64(r.Accuracy))
	}
	panel := figure.Panel{Title: e.title, XLabel: e.axis, YLabel: "Accuracy", Series: []figure.Series{curve}}
	return figure.Figure{Panels: []figure.Panel{panel}}, nil
}

func (s Set) relevanceFigure(o segments.Options) figure.Figure {
	top, unit := 0.5, "Cycles a sample"
	if s.Rate > 0 {
		top, unit = s.Rate/2, "Frequency (Hz)"
	}
	relevance := reduce.Relevance(s.Data, o.Relevance)
	measure := string(o.Relevance)
	length := float64(s.Length)
	heat := &figure.Heat{Values: slices.Collect(slices.Chunk(relevance, o.Size)), High: floats.Max(relevance), Unit: measure}
	curve := func(y []float64, extent float64) []figure.Series {
		return []figure.Series{{X: figure.Steps(o.Size, 0, extent/float64(o.Size)), Y: y, Colour: figure.Blue}}
	}
	return figure.Figure{Columns: 3, Panels: []figure.Panel{
		{
			Title:  "Relevance of each point",
			XLabel: "Time (samples)",
			YLabel: unit,
			X:      [2]float64{0, length},
			Y:      [2]float64{0, top},
			Heat:   heat,
		},
		{Title: "Relevance of each band", XLabel: unit, YLabel: measure, Series: curve(segments.BandRelevance(relevance, o.Size), top)},
		{
			Title:  "Relevance of each instant",
			XLabel: "Time (samples)",
			YLabel: measure,
			Series: curve(segments.InstantRelevance(relevance, o.Size), length),
		},
	}}
}
