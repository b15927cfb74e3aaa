package recording

import (
	"math"
	"time"
)

// Span is the time from Start up to, not including, End, counted from the first sample.
type Span struct{ Start, End time.Duration }

// Length returns End − Start.
func (s Span) Length() time.Duration { return s.End - s.Start }

// Middle returns the instant halfway through.
func (s Span) Middle() time.Duration { return s.Start + s.Length()/2 }

// Contains reports whether t lies in the span.
func (s Span) Contains(t time.Duration) bool { return s.Start <= t && t < s.End }

// Overlaps reports whether the spans share any time.
func (s Span) Overlaps(o Span) bool { return s.Start < o.End && o.Start < s.End }

// Intersect returns the shared time, of length 0 where there is none.
func (s Span) Intersect(o Span) Span {
	start := max(s.Start, o.Start)
	return Span{start, max(start, min(s.End, o.End))}
}

// Widen returns the span with margin added at both ends.
func (s Span) Widen(margin time.Duration) Span { return Span{s.Start - margin, s.End + margin} }

// IoU returns the shared time over the joint time, from 0 to 1.
func (s Span) IoU(o Span) float64 {
	shared := s.Intersect(o).Length()
	if joint := s.Length() + o.Length() - shared; joint > 0 {
		return float64(shared) / float64(joint)
	}
	return 0
}

// Seconds converts seconds to the nearest nanosecond.
func Seconds(seconds float64) time.Duration { return time.Duration(math.Round(seconds * 1e9)) }

// Index returns the first sample at or after t. A ten-thousandth of a sample
// is forgiven, so that Index(Time(i)) is i although times are rounded.
func Index(t time.Duration, rate float64) int64 { return int64(math.Ceil(t.Seconds()*rate - 1e-4)) }

// Time returns the instant of sample i.
func Time(i int64, rate float64) time.Duration { return Seconds(float64(i) / rate) }
