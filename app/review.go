package app

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"time"

	"huso/annotations"
)

// Review picks and orders the marks of one type.
type Review struct {
	Type    annotations.Type
	State   annotations.State // empty for any
	Stage   annotations.Stage // Unscored for any
	Channel string            // empty for any
	ByDoubt bool              // nearest a confidence of one half first; otherwise by time
}

// Listing is the result of a Review.
type Listing struct {
	Marks    []*annotations.Mark
	Reviewed int // of the detector's marks of this type that are not hidden
	Proposed int
	Hidden   int // under the confidence threshold
}

// List returns the marks under review, rejected ones among them.
func (s *Study) List(review Review, d Display, reuse []*annotations.Mark) Listing {
	l := Listing{Marks: reuse[:0]}
	threshold := s.thresholds[review.Type]
	var stages annotations.Hypnogram
	if review.Stage != annotations.Unscored {
		stages = annotations.NewHypnogram(s.Scoring.All(annotations.StageTypes...))
	}
	for _, m := range s.Scoring.OfType(review.Type) {
		candidate := m.State == annotations.Candidate
		if d.Blind && !m.State.Confirmed() {
			continue
		}
		if candidate && m.Confidence.Known && m.Confidence.Value < threshold {
			l.Hidden++
			continue
		}
		if candidate {
			l.Proposed++
		} else if m.Automatic() {
			l.Proposed, l.Reviewed = l.Proposed+1, l.Reviewed+1
		}
		if (review.State == "" || m.State == review.State) && (review.Channel == "" || m.Channel == review.Channel) &&
			(review.Stage == annotations.Unscored || stages.At(m.Onset) == review.Stage) {
			l.Marks = append(l.Marks, m)
		}
	}
	if review.ByDoubt {
		slices.SortFunc(l.Marks, review.compare)
	}
	return l
}

func (r Review) compare(a, b *annotations.Mark) int {
	if r.ByDoubt {
		if order := cmp.Compare(certainty(a), certainty(b)); order != 0 {
			return order
		}
	}
	return cmp.Or(cmp.Compare(a.Onset, b.Onset), cmp.Compare(a.ID, b.ID))
}

func certainty(m *annotations.Mark) float64 {
	if !m.Confidence.Known {
		return 1
	}
	return math.Abs(m.Confidence.Value - 0.5)
}

// Position returns where a mark stands, or would stand, in a listing.
func (r Review) Position(l Listing, m *annotations.Mark) (index int, listed bool) {
	return slices.BinarySearchFunc(l.Marks, m, r.compare)
}

// NextCandidate returns the unreviewed candidate after or before current,
// wrapping round. With no current mark it starts from an instant.
func (r Review) NextCandidate(l Listing, current *annotations.Mark, from time.Duration, forward bool) *annotations.Mark {
	at, n := 0, len(l.Marks)
	if current != nil {
		var listed bool
		if at, listed = r.Position(l, current); listed && forward {
			at++
		}
	} else if !r.ByDoubt {
		at = sort.Search(n, func(i int) bool { return l.Marks[i].Onset >= from })
	}
	for step := range n {
		i := at + step
		if !forward {
			i = at - 1 - step + n
		}
		if m := l.Marks[i%n]; m.State == annotations.Candidate {
			return m
		}
	}
	return nil
}

// Suggestions returns the IDs of the suggested stages of at least this confidence, in epochs that no person has scored.
func (s *Study) Suggestions(confidence float64) []int64 {
	var ids []int64
	for _, m := range (annotations.Filter{}).Apply(s.Scoring.All(annotations.StageTypes...)) {
		if m.State == annotations.Candidate && m.Confidence.Value >= confidence {
			ids = append(ids, m.ID)
		}
	}
	return ids
}
