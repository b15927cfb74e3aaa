package breathing

import (
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"huso/analysis"
	"huso/recording"
)

// withoutMouthBreathing drops the long events that only a cannula shows, and tells of short ones that may be the same.
func (n Night) withoutMouthBreathing(events []Event) (_ []Event, warnings []string) {
	const beyondDoubt = 30 * time.Second // an obstruction this long moves the belts or the SpO2
	var dropped []Event
	apneas, doubtful := 0, 0
	events = slices.DeleteFunc(events, func(e Event) bool {
		if e.Kind == Hypopnea {
			return false
		}
		alone, oxygenKnown := n.onlyTheFlowShows(e.Span)
		if alone && oxygenKnown && len(n.Belts) > 1 && e.Length() >= beyondDoubt {
			dropped = append(dropped, e)
			return true
		}
		apneas++
		if alone {
			doubtful++
		}
		return false
	})
	if len(dropped) > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"channel %q is silent %d times, first at %.0f s, while the belts and the SpO2 go on unchanged: that is taken for breathing through the mouth",
			dropped[0].Sensor,
			len(dropped),
			dropped[0].Start.Seconds(),
		))
	}
	if doubtful >= 3 && 2*doubtful > apneas {
		warnings = append(warnings, fmt.Sprintf(
			"in %d of %d apneas neither the belts nor the SpO2 change: they may be breathing through the mouth", doubtful, apneas))
	}
	return events, warnings
}

// onlyTheFlowShows is true where the belts keep their size and their phase, and the SpO2 does not fall.
func (n Night) onlyTheFlowShows(span recording.Span) (alone, oxygenKnown bool) {
	const least, most, steady = 0.8, 1.25, 2 // shares of the usual swing; points
	if len(n.Belts) == 0 {
		return false, false
	}
	for _, belt := range n.Belts {
		if share := belt.Share(span); !(share > least && share < most) || analysis.Touches(belt.Lost, span) {
			return false, false
		}
	}
	before := recording.Span{Start: span.Start - time.Minute, End: span.Start}
	if len(n.Belts) > 1 && !(math.Abs(inStep(n.Belts[0], n.Belts[1], span)-inStep(n.Belts[0], n.Belts[1], before)) < 0.3) {
		return false, false
	}
	after := recording.Span{Start: span.Start, End: span.End + time.Minute}
	fall, measured := n.Oxygen.Within(after)
	falls := slices.ContainsFunc(n.Falls, func(f Fall) bool { return f.Overlaps(after) })
	return !falls && fall.Depth < steady-rounding, measured && n.Oxygen.wholeIn(after)
}

// inStep returns the correlation of two belts within a span.
func inStep(a, b *Track, span recording.Span) float64 {
	from, to := max(0, indexOf(span.Start)), min(len(a.X), len(b.X), indexOf(span.End))
	if to-from < 2 {
		return math.NaN()
	}
	return stat.Correlation(a.X[from:to], b.X[from:to], nil)
}

// unpaired tells of a night whose falls in flow and in oxygen are both many, and seldom meet.
func (n Night) unpaired(events []Event, o Options) []string {
	const many = 8
	paired, falls := 0, 0
	for _, e := range events {
		if e.Fall.Depth > 0 {
			paired++
		}
	}
	for _, f := range n.Falls {
		if f.Depth >= o.Desaturation-rounding {
			falls++
		}
	}
	if fewer := min(len(events), falls); fewer < many || 3*paired > fewer {
		return nil
	}
	return []string{fmt.Sprintf(
		"%d falls in flow and %d desaturations go unpaired: the oximeter may be late, or on another clock, and hypopneas may be missed",
		len(events)-paired, falls-paired,
	)}
}
