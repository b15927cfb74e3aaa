package legs

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

// Rates, in Hz. Between them a channel is too slow for an EMG, and is taken for a sensor of movement.
const (
	leastEMGRate    = 100
	leastSensorRate = 4
)

const envelopeRate = 20 // Hz

// bySensor marks where a slow channel swings far more than at rest. No rule gives its size, so only its own levels count.
func bySensor(ctx context.Context, s recording.Signal, skip []recording.Span) (found []Candidate, warnings []string, _ error) {
	if err := analysis.NeedRate(s, leastSensorRate, i18n.Later("leg movements")); err != nil {
		return nil, nil, err
	}
	envelope, err := sensorEnvelope(ctx, s)
	if err != nil {
		return nil, nil, err
	}
	known := slices.DeleteFunc(slices.Clone(envelope), math.IsNaN)
	rest, top := series.QuantileInPlace(known, 0.35), series.QuantileInPlace(known, 0.999)
	if !(top > 0) {
		return nil, nil, fmt.Errorf("channel %q is flat or clipped throughout: choose another channel", s.Name)
	}
	// A sensor that is stored coarsely rests at exactly 0.
	start, end := max(5*rest, top/50), max(2.5*rest, top/100)
	var raised []recording.Span
	for from, to := range series.Runs(len(envelope), func(i int) bool { return envelope[i] > end }) {
		if slices.Max(envelope[from:to]) > start {
			raised = append(
				raised,
				recording.Span{Start: recording.Time(int64(from), envelopeRate), End: recording.Time(int64(to), envelopeRate)},
			)
		}
	}
	for _, span := range analysis.Union(raised, shortest) {
		span.End = min(span.End, span.Start+longest)
		if span.Length() >= shortest && !analysis.Touches(skip, span) {
			found = append(found, Candidate{Event: analysis.Event{Span: span}})
		}
	}
	return found, []string{
		fmt.Sprintf(
			"channel %q is sampled at %g Hz and is no EMG: its movements are found by its own resting level, and not by the rule of 8 µV",
			s.Name,
			s.Rate,
		),
	}, nil
}

// sensorEnvelope is the root mean square, over a quarter second, of the change from each sample to the next. It is NaN in a gap.
func sensorEnvelope(ctx context.Context, s recording.Signal) ([]float64, error) {
	envelope := slices.Repeat([]float64{math.NaN()}, int(recording.Index(s.Duration, envelopeRate)))
	plan := analysis.Plan{Length: 10 * time.Minute, Margin: time.Second}
	_, _, err := analysis.Blocks(ctx, s, plan, func(_ *struct{}, b analysis.Block) bool {
		squares := make([]float64, len(b.X))
		for i := 1; i < len(b.X); i++ {
			squares[i] = (b.X[i] - b.X[i-1]) * (b.X[i] - b.X[i-1])
		}
		power := series.MovingMean(nil, squares, max(1, int(b.Rate/8)))
		for k := recording.Index(b.Core.Start, envelopeRate); k < min(int64(len(envelope)), recording.Index(b.Core.End, envelopeRate)); k++ {
			envelope[k] = math.Sqrt(max(0, power[min(len(power)-1, b.Index(recording.Time(k, envelopeRate)))]))
		}
		return true
	})
	return envelope, err
}
