package breathing

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// Saturation is the SpO2, a value a second from the first sample; NaN where there is none to trust.
type Saturation []float64

// ReadSaturation leaves out the values that no body could give: those over 100%, and those that have jumped by over
// 10 points. A fall under 50% is real if the SpO2 goes into it and comes back out of it without a jump.
func ReadSaturation(ctx context.Context, s recording.Signal) (Saturation, error) {
	const longestStep, doubtful = 10, 50
	values, err := analysis.EverySecond(ctx, s)
	clean := slices.Clone(values)
	for i, v := range values {
		if v < LowestSaturation || v > 100.5 || i > 0 && math.Abs(v-values[i-1]) > longestStep {
			clean[i] = math.NaN()
		}
	}
	for from, to := range series.Runs(len(values), func(i int) bool { return values[i] < doubtful }) {
		if from == 0 || floats.HasNaN(clean[from-1:min(len(clean), to+1)]) || to == len(values) && to-from > longestLowAtTheEnd {
			copy(clean[from:to], slices.Repeat([]float64{math.NaN()}, to-from))
		}
	}
	return clean, err
}

// LowestSaturation is the least that is taken for a reading, in per cent. Oximeters say 0 when they have none.
const LowestSaturation = 10

// A recording may end within a fall, but not minutes into one.
const longestLowAtTheEnd = 60 // seconds

func secondsSpan(from, to int) recording.Span {
	return recording.Span{Start: time.Duration(from) * time.Second, End: time.Duration(to) * time.Second}
}

// Lost returns the time without a value.
func (x Saturation) Lost() (spans []recording.Span) {
	for from, to := range series.Runs(len(x), func(i int) bool { return math.IsNaN(x[i]) }) {
		spans = append(spans, secondsSpan(from, to))
	}
	return spans
}

// Fall is a desaturation, from the peak before it to its nadir.
type Fall struct {
	recording.Span
	Depth, Nadir float64 // points; per cent
}

const rounding = 0.05 // stored percentages are seldom whole

// Falls returns the desaturations of at least some points. One ends where the SpO2 has come back up by two.
func (x Saturation) Falls(points float64) (falls []Fall) {
	const rebound = 2  // points
	const slowest = 60 // seconds that a fall may take to reach its points, and to go on from there
	for from, to := range series.Runs(len(x), func(i int) bool { return !math.IsNaN(x[i]) }) {
		peak, nadir := from, from
		for i := from + 1; i < to; i++ {
			fallen := x[peak]-x[nadir] >= points-rounding
			switch {
			case fallen && (x[i]-x[nadir] >= rebound-rounding || i-nadir > slowest):
				falls = append(falls, x.fall(peak, nadir))
				peak, nadir = i, i
			case x[i] >= x[peak]-rounding:
				peak, nadir = i, i
			case x[i] < x[nadir]-rounding:
				nadir = i
			}
			if !fallen && i-peak > slowest { // a slow drift is no desaturation
				peak += 1 + floats.MaxIdx(x[peak+1:i+1])
				nadir = peak + floats.MinIdx(x[peak:i+1])
			}
		}
		// A fall into an artefact is the probe coming off, unless it had turned by then.
		if x[peak]-x[nadir] >= points-rounding && x[to-1] > x[nadir]+rounding {
			falls = append(falls, x.fall(peak, nadir))
		}
	}
	const briefest = 3 * time.Second
	return slices.DeleteFunc(falls, func(f Fall) bool { return f.Length() < briefest })
}

// fall ends with the last second at its nadir.
func (x Saturation) fall(peak, nadir int) Fall {
	const longestFloor = 20
	end := nadir + 1
	for end < len(x) && end-nadir < longestFloor && x[end] <= x[nadir]+rounding {
		end++
	}
	return Fall{secondsSpan(peak, end), x[peak] - x[nadir], x[nadir]}
}

// Within measures a span that a person has marked: its lowest value, under the highest before that. It is false if there are no values.
func (x Saturation) Within(span recording.Span) (Fall, bool) {
	const lead = 5 // seconds by which a mark may start after the peak
	from := max(0, int(span.Start.Seconds()))
	to := min(len(x), int(math.Ceil(span.End.Seconds()))+1)
	nadir := -1
	for i := from; i < to; i++ {
		if !math.IsNaN(x[i]) && (nadir < 0 || x[i] <= x[nadir]) {
			nadir = i
		}
	}
	if nadir < 0 {
		return Fall{}, false
	}
	_, peak := series.Range(x[max(0, from-lead) : nadir+1])
	return Fall{span, peak - x[nadir], x[nadir]}, true
}

// Desaturations returns the falls of one oximeter. Amplitude is the depth.
func Desaturations(ctx context.Context, s recording.Signal, o Options) ([]analysis.Event, []string, error) {
	x, err := ReadSaturation(ctx, s)
	if err != nil {
		return nil, nil, err
	}
	var events []analysis.Event
	for _, f := range x.Falls(o.Desaturation) {
		events = append(events, analysis.Event{Span: f.Span, Amplitude: f.Depth})
	}
	warnings, err := x.Account(s)
	return events, warnings, err
}

// Account says how much of an oximeter's time is lost. It fails if all of it is.
func (x Saturation) Account(s recording.Signal) ([]string, error) {
	lost := analysis.Total(analysis.Common(x.Lost(), s.Runs))
	switch {
	case !slices.ContainsFunc(x, func(v float64) bool { return v > 0 }):
		return nil, fmt.Errorf("channel %q never reads from 50 to 100%%: the oximeter is lost, or this is no SpO2", s.Name)
	case lost > time.Minute:
		return []string{fmt.Sprintf("channel %q is lost or jumps for %s; that time is left unjudged", s.Name, lost.Round(time.Second))}, nil
	}
	return nil, nil
}

// wholeIn reports whether every second of a span has a value, as far as the recording goes.
func (x Saturation) wholeIn(span recording.Span) bool {
	to := max(0, min(len(x), int(span.End.Seconds())))
	return !floats.HasNaN(x[max(0, min(to, int(span.Start.Seconds()))):to])
}
