package analysis

import (
	"math"
	"slices"
	"sort"
	"time"

	"huso/recording"
)

// Union sorts spans and joins those that overlap or lie at most gap apart.
func Union(spans []recording.Span, gap time.Duration) []recording.Span {
	spans = slices.Clone(spans)
	sort.Slice(spans, func(i, j int) bool { return spans[i].Start < spans[j].Start })
	var joined []recording.Span
	for _, s := range spans {
		if last := len(joined) - 1; last >= 0 && s.Start-joined[last].End <= gap {
			joined[last].End = max(joined[last].End, s.End)
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

// Touches reports whether span overlaps any of the sorted, disjoint spans.
func Touches(spans []recording.Span, span recording.Span) bool {
	i := sort.Search(len(spans), func(i int) bool { return spans[i].End > span.Start })
	return i < len(spans) && spans[i].Start < span.End
}

// Shared returns how much of span the sorted, disjoint spans cover.
func Shared(spans []recording.Span, span recording.Span) time.Duration {
	var shared time.Duration
	for i := sort.Search(len(spans), func(i int) bool { return spans[i].End > span.Start }); i < len(spans) && spans[i].Start < span.End; i++ {
		shared += spans[i].Intersect(span).Length()
	}
	return shared
}

// Total returns the summed length of spans.
func Total(spans []recording.Span) time.Duration {
	var total time.Duration
	for _, s := range spans {
		total += s.Length()
	}
	return total
}

// Common returns the time that two sorted, disjoint lists share.
func Common(a, b []recording.Span) (shared []recording.Span) {
	for len(a) > 0 && len(b) > 0 {
		if both := a[0].Intersect(b[0]); both.Length() > 0 {
			shared = append(shared, both)
		}
		if a[0].End < b[0].End {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return shared
}

// Without returns the time of a that is not in b. Both are sorted and disjoint.
func Without(a, b []recording.Span) []recording.Span {
	between := []recording.Span{{Start: math.MinInt64, End: math.MaxInt64}}
	for _, span := range b {
		between[len(between)-1].End = span.Start
		between = append(between, recording.Span{Start: span.End, End: math.MaxInt64})
	}
	return Common(a, between)
}
