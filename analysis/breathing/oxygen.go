package breathing

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// saturation returns a value a second, with NaN around values under 50% and jumps over 10 points.
func saturation(ctx context.Context, s recording.Signal) ([]float64, error) {
	var values, buffer []float64
	for _, core := range analysis.Cores([]recording.Span{{End: s.Duration}}, time.Hour) {
		x, first, err := s.Samples(buffer, core.Widen(recording.Time(1, s.Rate)))
		if buffer = x; err != nil || ctx.Err() != nil {
			return nil, fmt.Errorf("%s: %w", s.Name, cmp.Or(err, ctx.Err()))
		}
		for t := core.Start; t < core.End; t += time.Second {
			values = append(values, x[max(0, recording.Index(t+1000, s.Rate)-1-first)])
		}
	}
	clean := slices.Clone(values)
	for i, v := range values {
		if v < 50 || v > 100.5 || i > 0 && math.Abs(v-values[i-1]) > 10 {
			for k := max(0, i-2); k < min(len(clean), i+3); k++ {
				clean[k] = math.NaN()
			}
		}
	}
	return clean, nil
}

// Desaturations returns the falls of some points under the median of the two minutes before. Amplitude is the fall.
func Desaturations(ctx context.Context, s recording.Signal, o Options) ([]analysis.Event, []string, error) {
	x, err := saturation(ctx, s)
	if err != nil {
		return nil, nil, err
	}
	valid := len(slices.DeleteFunc(slices.Clone(x), math.IsNaN))
	if valid == 0 {
		return nil, nil, fmt.Errorf("channel %q never reads from 50 to 100%%: the oximeter is lost, or this is no SpO2", s.Name)
	}
	var events []analysis.Event
	var past []float64
	const rounding = 0.01 // stored percentages are seldom whole
	for i := 1; i < len(x); i++ {
		if !(x[i] < x[i-1]) {
			continue
		}
		past = slices.DeleteFunc(append(past[:0], x[max(0, i-120):i]...), math.IsNaN)
		level, from := series.QuantileInPlace(past, 0.5), i
		if len(past) < 20 || x[i] > level-o.Desaturation+rounding {
			continue
		}
		for from > 0 && i-from < 30 && x[from-1] < level-1+rounding && (len(events) == 0 || recording.Time(int64(from), 1) > events[len(events)-1].End) {
			from--
		}
		nadir := x[i]
		for ; i < len(x) && i-from < 180 && x[i] <= level-o.Desaturation+rounding; i++ {
			nadir = min(nadir, x[i])
		}
		if i < len(x) && !math.IsNaN(x[i]) && i-from >= 3 { // a fall into an artefact is the probe coming off
			events = append(events, analysis.Event{Span: recording.Span{Start: recording.Time(int64(from), 1), End: recording.Time(int64(i), 1)}, Amplitude: level - nadir})
		}
	}
	var warnings []string
	if lost := analysis.Total(s.Runs) - time.Duration(valid)*time.Second; lost > time.Minute {
		warnings = append(warnings, fmt.Sprintf("channel %q is lost or jumps for %s; that time is left unjudged", s.Name, lost.Round(time.Second)))
	}
	return events, warnings, nil
}
