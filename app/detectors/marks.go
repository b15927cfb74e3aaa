package detectors

import (
	"math"
	"slices"
	"time"

	"huso/analysis"
	"huso/annotations"
	"huso/recording"
)

// spansOf returns the bounds of the marks of some types on a channel whose state passes.
func spansOf(marks []annotations.Mark, channel string, passes func(annotations.State) bool, types ...annotations.Type) []recording.Span {
	var spans []recording.Span
	for _, m := range marks {
		if slices.Contains(types, m.Type) && passes(m.State) && annotations.SameChannel(m.Channel, channel) {
			spans = append(spans, m.Span())
		}
	}
	return spans
}

func isRejected(s annotations.State) bool { return s == annotations.Rejected }

func notRejected(s annotations.State) bool { return s != annotations.Rejected }

// marksOf turns events into marks, to the precision that exports keep.
func marksOf(events []analysis.Event, t annotations.Type, channel string) []annotations.Mark {
	measure := func(value, steps float64) annotations.Measure {
		if !(value > 0) || math.IsInf(value, 0) {
			return annotations.Measure{}
		}
		return annotations.Known(math.Round(value*steps) / steps)
	}
	marks := make([]annotations.Mark, len(events))
	for i, e := range events {
		onset := e.Start.Round(time.Millisecond)
		marks[i] = annotations.Mark{
			Onset: onset, Duration: e.End.Round(time.Millisecond) - onset, Type: t, Channel: channel,
			Confidence: measure(e.Confidence, 1000), Frequency: measure(e.Frequency, 100), Amplitude: measure(e.Amplitude, 10),
		}
	}
	return marks
}
