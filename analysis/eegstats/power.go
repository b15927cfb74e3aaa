// Package eegstats measures what a report says of the EEG: band powers, and where spindles fall in slow waves.
package eegstats

import (
	"context"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/spectrum"
	"huso/recording"
)

// Band is a range of frequencies, in Hz.
type Band struct {
	Name      string
	Low, High float64
}

// Bands are those that powers are given for.
var Bands = [...]Band{{"delta", 0.5, 4}, {"theta", 4, 8}, {"alpha", 8, 12}, {"sigma", 12, 16}, {"beta", 16, 30}}

// Powers has a power for each of Bands, in the signal's unit squared; NaN for one above half the rate.
type Powers [len(Bands)]float64

// Piece is the length of Welch's half-overlapping Hamming windows.
const Piece = 4 * time.Second

// Measure returns each span's powers, by the trapezoid rule. A span with a gap or a flat stretch has none.
func Measure(ctx context.Context, s recording.Signal, spans []recording.Span) ([]*Powers, error) {
	type space struct {
		estimator      *spectrum.Estimator
		samples, welch []float64
	}
	length := int(math.Round(Piece.Seconds() * s.Rate))
	return analysis.Map(ctx, len(spans), func(_ context.Context, w *space, i int) (_ *Powers, err error) {
		if w.estimator == nil {
			w.estimator = spectrum.NewEstimator(length, spectrum.FastLength(length), s.Rate)
		}
		w.samples, _, err = s.Samples(w.samples, spans[i].Intersect(recording.Span{End: s.Duration}))
		if err != nil || len(w.samples) < length || floats.HasNaN(w.samples) || series.PeakToPeak(w.samples) == 0 {
			return nil, err
		}
		w.welch = w.estimator.Welch(w.welch, w.samples)
		var powers Powers
		for k, band := range Bands {
			powers[k] = spectrum.Integrate(w.welch, w.estimator.Step(), band.Low, band.High)
			if band.High > s.Rate/2 {
				powers[k] = math.NaN()
			}
		}
		return &powers, nil
	})
}
