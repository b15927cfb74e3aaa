// Package waves detects K-complexes, vertex waves, slow waves and, by fuzzy rules, spindles.
package waves

import (
	"context"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

// Rate is the working rate, in Hz.
const Rate = 100

const (
	typicalEEG = 20 // µV
	// beyondBrain is a height in µV that not even a child's wave has, and from which an artifact is marked.
	beyondBrain = 1000
)

// Options are the parameters of the four detectors.
type Options struct {
	KCertainty, SpindleCertainty float64
	VertexRange, SlowRange       float64 // µV peak to peak
	// Narrow keeps to an adult's sizes and leaves a sway in. The stage networks' models read counts that were made so.
	Narrow bool
}

// limit chooses between a narrow limit and the usual one.
func (o Options) limit(narrow, usual float64) float64 {
	if o.Narrow {
		return narrow
	}
	return usual
}

// steadied returns x, from which it has taken any sway.
func (o Options) steadied(x []float64) []float64 {
	if !o.Narrow {
		withoutSway(x)
	}
	return x
}

// DefaultOptions returns the published and clinical parameters.
func DefaultOptions() Options {
	return Options{KCertainty: 0.7, SpindleCertainty: 0.65, VertexRange: 60, SlowRange: 75}
}

// Settings lists the parameters that a user can change.
func (o *Options) Settings() []analysis.Setting {
	return []analysis.Setting{
		{Key: "k-certainty", Label: "Least certainty", Value: &o.KCertainty, Min: 0.3, Max: 1},
		{Key: "certainty", Label: "Least certainty", Value: &o.SpindleCertainty, Min: 0.3, Max: 1},
		{Key: "vertex-range", Label: "Least amplitude (µV)", Value: &o.VertexRange, Min: 20, Max: 200},
		{Key: "slow-range", Label: "Least amplitude (µV)", Value: &o.SlowRange, Min: 20, Max: 200},
	}
}

// Finder looks at one block, in µV at Rate, and leaves it unchanged.
type Finder func(b analysis.Block, o Options) []analysis.Event

// Find runs a finder over a signal.
func Find(ctx context.Context, s recording.Signal, find Finder, o Options) ([]analysis.Event, []string, error) {
	if err := analysis.NeedRate(s, 40, i18n.Later("sleep waveforms")); err != nil {
		return nil, nil, err
	}
	plan := analysis.Plan{Length: 5 * time.Minute, Margin: 10 * time.Second, Rate: Rate}
	findAt := func(gain float64) ([][]analysis.Event, analysis.Quality, error) {
		return analysis.Blocks(ctx, s, plan, func(_ *struct{}, b analysis.Block) []analysis.Event {
			floats.Scale(gain, b.X)
			return slices.DeleteFunc(
				find(b, o),
				func(e analysis.Event) bool { return !b.Owns(e.Span) || analysis.Touches(b.Dead, e.Widen(time.Second)) },
			)
		})
	}
	// Nearly every channel is in µV, and needs no survey beforehand.
	var found [][]analysis.Event
	var quality analysis.Quality
	var err error
	if s.Calibrated {
		found, quality, err = findAt(1)
	}
	if err == nil && (!s.Calibrated || quality.Gain(s, typicalEEG) != 1) {
		if quality, err = analysis.Survey(ctx, s); err == nil {
			found, _, err = findAt(quality.Gain(s, typicalEEG))
		}
	}
	if err != nil {
		return nil, nil, err
	}
	warnings, err := quality.Warnings(ctx, s, typicalEEG)
	return slices.Concat(found...), warnings, err
}

// trapezoid is 0 up to a, 1 from b to c, and 0 again from d.
func trapezoid(x, a, b, c, d float64) float64 { return max(0, min(1, (x-a)/(b-a), (d-x)/(d-c))) }

// overall is mean × (1 − 0.07 × the count from 0.15 to 0.7) − 0.1 × the count below 0.15.
func overall(certainties ...float64) float64 {
	var middling, low float64
	for _, c := range certainties {
		if !(c >= 0.15) {
			low++
		} else if c < 0.7 {
			middling++
		}
	}
	return series.Mean(certainties)*(1-0.07*middling) - 0.1*low
}

func seconds(samples int) float64 { return float64(samples) / Rate }
