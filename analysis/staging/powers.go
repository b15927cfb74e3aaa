// Package staging suggests sleep stages. Stages are numbered 0 to 4: W, N1, N2, N3, R.
package staging

import (
	"context"
	"fmt"
	"math"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/spectrum"
	"huso/internal/i18n"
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
	if err := analysis.NeedRate(s, 50, i18n.Later("staging")); err != nil {
		return nil, nil, err
	}
	type space struct {
		reader    analysis.Reader
		estimator *spectrum.Estimator
		windows   [16][]float64
	}
	const window = 4 * rate
	highPass, dead := filter.HighPass(4, 0.35, rate), make([]bool, len(epochs))
	powers, err := analysis.Map(ctx, len(epochs), func(_ context.Context, w *space, i int) ([]float64, error) {
		part, ok := usable(s, epochs[i])
		if !ok {
			return nil, nil
		}
		b, err := w.reader.Read(s, part, 2*time.Second, rate)
		if dead[i] = spoilt(b); err != nil || dead[i] {
			return nil, err
		}
		if highPass.ZeroPhase(b.X); w.estimator == nil {
			w.estimator = spectrum.NewEstimator(window, window, rate)
		}
		x, count := b.Slice(b.Core), 0
		for at := 0; at+window <= len(x) && count < len(w.windows); at, count = at+window/2, count+1 {
			w.windows[count] = w.estimator.Periodogram(w.windows[count], x[at:])
		}
		median, column := make([]float64, 30*4+1), make([]float64, count)
		for k := range median {
			for n := range column {
				column[n] = w.windows[n][k]
			}
			median[k] = series.QuantileInPlace(column, 0.5)
		}
		var logs []float64
		for _, band := range Bands {
			logs = append(logs, math.Log(spectrum.Integrate(median, w.estimator.Step(), band[0], band[1])+1e-30))
		}
		return logs, nil
	})
	return powers, deadWarning(s, epochs, dead), err
}

func deadWarning(s recording.Signal, epochs []recording.Span, dead []bool) []string {
	count, first := 0, 0
	for from, to := range series.Runs(len(dead), func(i int) bool { return dead[i] }) {
		if count += to - from; count == to-from {
			first = from
		}
	}
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("channel %q is flat or saturated in %d epochs, first at %.0f s; no stage is suggested from it there", s.Name, count, epochs[first].Start.Seconds())}
}
