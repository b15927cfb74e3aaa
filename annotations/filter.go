package annotations

import (
	"slices"

	"huso/recording"
)

// Filter says which marks count. Its zero value keeps all but the rejected ones.
type Filter struct {
	Rejected     bool // keep rejected marks too
	ReviewedOnly bool // leave candidates out
	// MinConfidence hides the less confident candidates of each type.
	MinConfidence map[Type]float64
}

// Keeps reports whether the mark passes.
func (f Filter) Keeps(m *Mark) bool {
	switch m.State {
	case Rejected:
		return f.Rejected
	case Candidate:
		// A position is a sensor's reading, which nobody reviews.
		return m.Type.IsPosition() || !f.ReviewedOnly && (!m.Confidence.Known || m.Confidence.Value >= f.MinConfidence[m.Type])
	default:
		return true
	}
}

// Apply returns the marks that pass, sorted by onset. It leaves out the suggestions for epochs that a person has
// scored, and the candidates that are a second opinion on an imported scoring.
func (f Filter) Apply(marks []Mark) []Mark {
	kept, _ := f.Part(marks)
	return kept
}

// Part is Apply that also returns the marks that it leaves out, but for those suggestions.
func (f Filter) Part(marks []Mark) (kept, leftOut []Mark) {
	var stages []Mark
	for i := range marks {
		if m := &marks[i]; m.State.Confirmed() && m.Type.IsStage() {
			stages = append(stages, *m)
		}
	}
	scored := NewHypnogram(stages)
	covered := CoveredBy(marks)
	kept = make([]Mark, 0, len(marks))
	for i := range marks {
		switch m := &marks[i]; {
		case m.State == Candidate && m.Type.IsStage() && scored.At(m.Span().Middle()) != Unscored:
		case f.Keeps(m) && !covered.SecondOpinion(m):
			kept = append(kept, *m)
		default:
			leftOut = append(leftOut, *m)
		}
	}
	if !slices.IsSortedFunc(kept, ByOnset) {
		slices.SortStableFunc(kept, ByOnset)
	}
	return kept, leftOut
}

// OfTypes returns the marks of the given types, in their order.
func OfTypes(marks []Mark, types ...Type) []Mark {
	var kept []Mark
	for i := range marks {
		if slices.Contains(types, marks[i].Type) {
			kept = append(kept, marks[i])
		}
	}
	return kept
}

// Starting returns the marks whose onset lies in a span.
func Starting(marks []Mark, span recording.Span) []Mark {
	return slices.DeleteFunc(slices.Clone(marks), func(m Mark) bool { return !span.Contains(m.Onset) })
}

// Spans returns the bounds of some marks.
func Spans(marks []Mark) []recording.Span {
	spans := make([]recording.Span, len(marks))
	for i := range marks {
		spans[i] = marks[i].Span()
	}
	return spans
}
