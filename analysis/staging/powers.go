// Package staging suggests sleep stages. Stages are numbered 0 to 4: W, N1, N2, N3, R.
package staging

import (
	"context"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/spectrum"
	"huso/internal/i18n"
	"huso/internal/simd"
	"huso/recording"
)

const (
	// Classes is the number of stages.
	Classes = 5
	// Unknown is the stage of an epoch that nobody scored.
	Unknown = -1
	rate    = 100
)

// Bands are delta, theta, alpha, sigma and beta, in Hz.
var Bands = [5][2]float64{{0.5, 4}, {4, 8}, {8, 12}, {12, 16}, {16, 30}}

// Powers holds, for each epoch, the natural log of the power in each band; nil where it cannot be judged.
type Powers [][]float64

// usable returns the part of an epoch that is recorded in one piece, if that is most of it.
func usable(s recording.Signal, epoch recording.Span) (recording.Span, bool) {
	run, _ := s.RunAt(epoch.Middle())
	part := epoch.Intersect(run)
	return part, part.Length() > epoch.Length()/2
}

// spoilt reports whether too much of an epoch is flat or saturated.
func spoilt(b analysis.Block) bool { return analysis.Shared(b.Dead, b.Core) > b.Core.Length()/4 }

// MeasurePowers takes the median spectrum of half-overlapping 4 s windows in each epoch.
func MeasurePowers(ctx context.Context, s recording.Signal, epochs []recording.Span) (Powers, []string, error) {
	powers, warnings, err := MeasurePowersOfEach(ctx, []recording.Signal{s}, epochs)
	return powers[0], warnings, err
}

// MeasurePowersOfEach is MeasurePowers for several signals of one recording, in one pass.
func MeasurePowersOfEach(ctx context.Context, signals []recording.Signal, epochs []recording.Span) ([]Powers, []string, error) {
	powers := make([]Powers, len(signals))
	dead := make([][]bool, len(signals))
	for k, s := range signals {
		if err := analysis.NeedRate(s, 50, i18n.Later("staging")); err != nil {
			return powers, nil, err
		}
		powers[k] = make(Powers, len(epochs))
		dead[k] = make([]bool, len(epochs))
	}
	pace := analysis.JoinConvoy(ctx)
	defer pace.Leave()
	_, err := analysis.Map(ctx, len(epochs), func(_ context.Context, w *powersWork, i int) (done struct{}, _ error) {
		pace.Reach(epochs[i].Start)
		w.readers = series.Resize(w.readers, len(signals))
		for k, s := range signals {
			part, ok := usable(s, epochs[i])
			if !ok {
				continue
			}
			b, err := w.readers[k].Read(s, part, 2*time.Second, rate)
			if err != nil {
				return done, err
			}
			dead[k][i] = spoilt(b)
			if !dead[k][i] {
				powers[k][i] = w.logPowers(b)
			}
		}
		return done, nil
	})
	var warnings []string
	for k, s := range signals {
		warnings = append(warnings, deadWarning(s, epochs, dead[k])...)
	}
	return powers, warnings, err
}

type powersWork struct {
	readers          []analysis.Reader
	estimator        *spectrum.Estimator
	windows, spectra [][]float64
}

var drift = filter.HighPass(4, 0.35, rate)

func (w *powersWork) logPowers(b analysis.Block) []float64 {
	const (
		window      = 4 * rate
		mostWindows = 16
		bins        = 124 // a little over 30 Hz, in whole vectors
	)
	if w.estimator == nil {
		w.estimator = spectrum.NewEstimator(window, window, rate)
	}
	drift.ZeroPhase(b.X)
	x := b.Slice(b.Core)
	w.windows = w.windows[:0]
	for at := 0; at+window <= len(x) && len(w.windows) < mostWindows; at += window / 2 {
		w.windows = append(w.windows, x[at:])
	}
	w.spectra = w.estimator.Periodograms(w.spectra, w.windows, bins)
	median := medianOf(w.spectra)
	logs := make([]float64, len(Bands))
	for k, band := range Bands {
		logs[k] = math.Log(spectrum.Integrate(median, w.estimator.Step(), band[0], band[1]) + 1e-30)
	}
	return logs
}

// medianOf returns each bin's median. It sorts the spectra bin by bin as far as the middle, and overwrites one.
func medianOf(spectra [][]float64) []float64 {
	if len(spectra) == 0 {
		return nil
	}
	lower, upper := (len(spectra)-1)/2, len(spectra)/2
	for i, least := range spectra[:upper+1] {
		for _, other := range spectra[i+1:] {
			simd.Order(least, other)
		}
	}
	median := spectra[lower]
	floats.Add(median, spectra[upper])
	floats.Scale(0.5, median)
	return median
}

func deadWarning(s recording.Signal, epochs []recording.Span, dead []bool) []string {
	count, first := 0, 0
	for from, to := range series.Runs(len(dead), func(i int) bool { return dead[i] }) {
		count += to - from
		if count == to-from {
			first = from
		}
	}
	if count == 0 {
		return nil
	}
	return []string{
		fmt.Sprintf(
			"channel %q is flat or saturated in %d epochs, first at %.0f s; no stage is suggested from it there",
			s.Name,
			count,
			epochs[first].Start.Seconds(),
		),
	}
}
