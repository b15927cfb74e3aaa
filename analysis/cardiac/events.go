package cardiac

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// The adult limits, in beats a minute, and how long a rate must lie beyond one.
const (
	SlowRate = 40
	FastRate = 90
	lasting  = 30 * time.Second
)

// Rates returns the stretches of 30 s or more under 40 and over 90 beats a minute. One odd beat ends none.
func Rates(beats []time.Duration) (slow, fast []recording.Span) {
	if len(beats) < 2 {
		return nil, nil
	}
	const longestInterval = 6 // s; a longer one is a hole in the beats
	intervals := make([]float64, len(beats)-1)
	for k := range intervals {
		intervals[k] = (beats[k+1] - beats[k]).Seconds()
	}
	usual := series.MovingQuantile(intervals, 2, 1, 0.5)
	beyond := func(holds func(rate float64) bool) (spans []recording.Span) {
		for from, to := range series.Runs(len(intervals), func(k int) bool { return intervals[k] < longestInterval && holds(60/usual[k]) }) {
			if span := (recording.Span{Start: beats[from], End: beats[to]}); span.Length() >= lasting {
				spans = append(spans, span)
			}
		}
		return spans
	}
	const rounding = 1e-6
	return beyond(
			func(rate float64) bool { return rate < SlowRate-rounding },
		), beyond(
			func(rate float64) bool { return rate > FastRate+rounding },
		)
}

// Pauses returns the times of over 3 s in which the ECG is there and shows nothing as steep as a beat. They are sought
// in the signal, since in a long pause noise passes for beats. A flat lead is no pause, and neither is one of over a minute.
func Pauses(ctx context.Context, ecg recording.Signal) ([]recording.Span, error) {
	const longest, qrs, quiet = time.Minute, 70 * time.Millisecond, 0.12
	plan := analysis.Plan{Length: 10 * time.Minute, Margin: longest + 10*time.Second, Rate: min(ecg.Rate, fastestRate)}
	found, _, err := analysis.Blocks(ctx, ecg, plan, func(band *[]float64, b analysis.Block) (pauses []recording.Span) {
		x := append((*band)[:0], b.X...)
		*band = x
		filter.BandPass(2, 9, min(30, 0.4*b.Rate), b.Rate).ZeroPhase(x)
		var tops []float64
		for part := range slices.Chunk(x, int(2*b.Rate)) {
			tops = append(tops, floats.Max(part))
		}
		ceiling := quiet * series.QuantileInPlace(tops, 0.6)
		for from, to := range series.Runs(len(x), func(i int) bool { return math.Abs(x[i]) < ceiling }) {
			if float64(to-from) < 2*b.Rate || from == 0 || to == len(x) {
				continue
			}
			still := b.Span(from, to).Widen(qrs) // the stillness ends a little short of the beats
			flat := slices.ContainsFunc(b.Dead, func(d recording.Span) bool { return d.Length() >= time.Second && d.Overlaps(still) })
			if b.Core.Contains(still.Start) && still.Length() > longestPause && still.Length() <= longest && !flat {
				pauses = append(pauses, still)
			}
		}
		return pauses
	})
	return slices.Concat(found...), err
}

// PausesBetween is Pauses for beat times alone, in which a lost lead cannot be told from a pause.
func PausesBetween(beats []time.Duration) (pauses []recording.Span) {
	for k := 1; k < len(beats); k++ {
		if gap := (recording.Span{Start: beats[k-1], End: beats[k]}); gap.Length() > longestPause && gap.Length() <= time.Minute {
			pauses = append(pauses, gap)
		}
	}
	return pauses
}
