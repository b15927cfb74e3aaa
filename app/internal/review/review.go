// Package review picks and orders the marks that a person has to decide on.
package review

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"time"

	"huso/annotations"
)

// Review picks and orders the marks of one type, or of its kin.
type Review struct {
	Type    annotations.Type
	State   annotations.State    // empty for any
	Stages  annotations.StageSet // empty for any
	Channel string               // empty for any
	ByDoubt bool                 // nearest a confidence of one half first; otherwise by time
	WithKin bool
	// Unstaged lets in the marks in epochs that have no stage, whatever Stages says.
	Unstaged bool
}

// Types returns the types that are listed.
func (r Review) Types() []annotations.Type {
	if r.WithKin {
		return r.Type.Kin()
	}
	return []annotations.Type{r.Type}
}

// Listing is the result of a Review. Its zero value is ready for Relist.
type Listing struct {
	Marks    []*annotations.Mark
	Reviewed int // of the detector's marks of this type that are not hidden
	Proposed int
	Hidden   int // under the confidence threshold
	Open     int // candidates among Marks

	query    listQuery
	revision int64
	stages   annotations.Hypnogram
}

// listQuery is all that a listing depends on, but for the marks.
type listQuery struct {
	Review
	scoring   *annotations.Scoring
	blind     bool
	threshold float64
}

// Relist brings a listing up to the marks under review, rejected ones among them.
// After one small edit it touches only the marks that changed, however many there are.
func Relist(l *Listing, scoring *annotations.Scoring, review Review, blind bool, threshold float64) {
	query := listQuery{review, scoring, blind, threshold}
	changes, known := scoring.Since(l.revision)
	restaged := review.Stages != 0 && scoring.Revision(annotations.StageTypes...) > l.revision
	if query == l.query && known && !restaged {
		for _, c := range changes {
			l.apply(c)
		}
	} else {
		*l = Listing{Marks: l.Marks[:0], query: query}
		l.fill()
	}
	l.revision = scoring.Revision()
}

func (l *Listing) fill() {
	q := l.query
	if q.Stages != 0 {
		l.stages = annotations.NewHypnogram(q.scoring.All(annotations.StageTypes...))
	}
	for _, t := range q.Types() {
		for _, m := range q.scoring.OfType(t) {
			if l.count(m, 1) {
				l.Marks = append(l.Marks, m)
			}
		}
	}
	if q.ByDoubt || q.WithKin {
		slices.SortFunc(l.Marks, q.compare)
	}
}

func (l *Listing) apply(c annotations.Change) {
	leaves := l.count(c.Before, -1)
	enters := l.count(c.After, 1)
	if leaves {
		i, _ := l.query.Position(*l, c.Before)
		if enters && l.query.compare(c.Before, c.After) == 0 {
			l.Marks[i] = c.After
			return
		}
		l.Marks = slices.Delete(l.Marks, i, i+1)
	}
	if enters {
		i, _ := l.query.Position(*l, c.After)
		l.Marks = slices.Insert(l.Marks, i, c.After)
	}
}

// count adds a mark, which may be nil, to the totals or takes it off them. It reports whether the mark is listed.
func (l *Listing) count(m *annotations.Mark, by int) bool {
	q := &l.query
	if m == nil {
		return false
	}
	ofTheKind := m.Type == q.Type || q.WithKin && slices.Contains(q.Types(), m.Type)
	if !ofTheKind || q.blind && !m.State.Confirmed() {
		return false
	}
	candidate := m.State == annotations.Candidate
	if candidate && m.Confidence.Known && m.Confidence.Value < q.threshold {
		l.Hidden += by
		return false
	}
	if m.Automatic() {
		l.Proposed += by
	}
	if m.Automatic() && !candidate {
		l.Reviewed += by
	}
	listed := (q.State == "" || m.State == q.State) && (q.Channel == "" || m.Channel == q.Channel) &&
		(q.Stages == 0 || q.Stages.Has(l.stages.At(m.Onset)) || q.Unstaged && l.stages.At(m.Onset) == annotations.Unscored)
	if listed && candidate {
		l.Open += by
	}
	return listed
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
		at, listed = r.Position(l, current)
		if listed && forward {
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
