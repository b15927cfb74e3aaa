package breathing

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

// SnoreRate is the least that shows a snore's vibration, in Hz.
const SnoreRate = 50

const snoreSteps = 20 // values of the envelope a second

// Snores returns the bursts of vibration in a microphone's signal or a nasal pressure. They are judged against the
// night's own background and, on a pressure, against its breaths, so that no gain matters.
func Snores(ctx context.Context, s recording.Signal) ([]analysis.Event, error) {
	if err := analysis.NeedRate(s, SnoreRate, i18n.Later("snores")); err != nil {
		return nil, err
	}
	const (
		lowest         = 15  // Hz
		background     = 0.3 // the quantile of the envelope that stands for it
		overBackground = 4
		ofTheBreaths   = 0.065 // of the pressure's standard deviation
	)
	envelope := slices.Repeat([]float64{math.NaN()}, int(recording.Index(s.Duration, snoreSteps)))
	plan := analysis.Plan{Length: 10 * time.Minute, Margin: 5 * time.Second, Rate: min(s.Rate, 500)}
	type work struct{ band, mean []float64 }
	swings, _, err := analysis.Blocks(ctx, s, plan, func(w *work, b analysis.Block) float64 {
		w.band = append(w.band[:0], b.X...)
		filter.HighPass(4, lowest, b.Rate).ZeroPhase(w.band)
		floats.Mul(w.band, w.band)
		w.mean = series.MovingMean(w.mean, w.band, int(0.1*b.Rate))
		for i := recording.Index(b.Core.Start, snoreSteps); i < min(int64(len(envelope)), recording.Index(b.Core.End, snoreSteps)); i++ {
			if k := b.Index(recording.Time(i, snoreSteps)); k < len(w.mean) && w.mean[k] > 0 {
				envelope[i] = math.Sqrt(w.mean[k])
			}
		}
		_, sd := series.MeanSD(b.X)
		return sd
	})
	known := slices.DeleteFunc(slices.Clone(envelope), math.IsNaN)
	if err != nil || len(known) == 0 {
		return nil, err
	}
	threshold := overBackground * series.QuantileInPlace(known, background)
	if s.Role == recording.Flow {
		threshold = max(threshold, ofTheBreaths*series.Median(swings))
	}
	var bursts []recording.Span
	for from, to := range series.Runs(len(envelope), func(i int) bool { return envelope[i] > threshold }) {
		bursts = append(bursts, recording.Span{Start: recording.Time(int64(from), snoreSteps), End: recording.Time(int64(to), snoreSteps)})
	}
	var snores []analysis.Event
	for _, span := range analysis.Union(bursts, 200*time.Millisecond) {
		if span.Length() >= 350*time.Millisecond && span.Length() <= 4*time.Second {
			snores = append(snores, analysis.Event{Span: span})
		}
	}
	return snores, nil
}

// SnoringEpisodes returns the runs of three or more snores, which are sorted, at most 10 s apart.
func SnoringEpisodes(snores []recording.Span) (episodes []recording.Span) {
	for _, run := range runsOf(snores, func(last, next recording.Span) bool { return next.Start-last.End <= 10*time.Second }) {
		episodes = append(episodes, hullOf(run))
	}
	return episodes
}
