package rules

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"huso/annotations"
	"huso/recording"
)

// Positions returns the time spent in each body position up to an end, sorted and disjoint. The marks are sorted by onset.
// A mark with no duration holds until the next one. Where marks overlap the later one holds, and of two that start together a person's.
func Positions(marks []annotations.Mark, end time.Duration) map[annotations.Type][]recording.Span {
	marks = annotations.OfTypes(marks, annotations.PositionTypes...)
	slices.SortStableFunc(marks, func(a, b annotations.Mark) int { return cmp.Or(cmp.Compare(a.Onset, b.Onset), byPerson(a)-byPerson(b)) })
	held := map[annotations.Type][]recording.Span{}
	var open []annotations.Mark // those that may resume, the latest last
	for i, m := range marks {
		at, next := m.Onset, end
		if i+1 < len(marks) {
			next = min(end, marks[i+1].Onset)
		}
		if m.Duration == 0 {
			m.Duration = next - at
		}
		for open = append(open, m); len(open) > 0 && at < next; {
			top := open[len(open)-1]
			if until := min(next, top.End()); until > at {
				held[top.Type] = append(held[top.Type], recording.Span{Start: at, End: until})
				at = until
			} else {
				open = open[:len(open)-1]
			}
		}
	}
	return held
}

func byPerson(m annotations.Mark) int {
	if m.State.Confirmed() {
		return 1
	}
	return 0
}

// PositionAt returns the position at an instant, or nothing.
func PositionAt(held map[annotations.Type][]recording.Span, t time.Duration) annotations.Type {
	for position, spans := range held {
		i := sort.Search(len(spans), func(i int) bool { return spans[i].End > t })
		if i < len(spans) && spans[i].Start <= t {
			return position
		}
	}
	return ""
}
