package annotations

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"sort"
	"time"

	"huso/recording"
)

// Scoring is one scorer's marks and their history. It is not safe for concurrent use.
//
// Stored marks are never changed in place: a change swaps one pointer for
// another, so a *Mark may be kept and read from any goroutine.
type Scoring struct {
	// Scorer signs every decision.
	Scorer string
	// OnEntry is told of each change, in order, with the marks that it touched.
	OnEntry func(Entry)

	byID         map[int64]*Mark
	byType       map[Type]*timeline
	lastID       int64
	log          []Entry
	undo, redo   []Entry
	revision     int64
	latest       []Change // what made this revision
	firstStage   *Mark    // as of firstStageAt, a revision
	firstStageAt int64
	cover        Cover // as of coverAt, a revision
	coverAt      int64
}

// timeline holds the marks of one type by onset.
type timeline struct {
	marks    []*Mark
	longest  time.Duration // bounds how far back an overlapping mark can start
	revision int64
}

// NewScoring returns a scoring with these marks, rebuilding undo and redo from its log.
// Marks without an ID are given one.
func NewScoring(scorer string, marks []Mark, log []Entry) *Scoring {
	s := &Scoring{Scorer: scorer, byID: make(map[int64]*Mark, len(marks)), byType: map[Type]*timeline{}}
	for _, entry := range log {
		s.track(entry)
		for _, c := range entry.Changes {
			s.lastID = max(s.lastID, c.Mark().ID)
		}
	}
	for _, m := range marks {
		s.lastID = max(s.lastID, m.ID)
	}
	changes := make([]Change, len(marks))
	for i, m := range marks {
		if m.ID == 0 {
			m.ID = s.newID()
		}
		changes[i].After = &m
	}
	s.apply(changes)
	return s
}

func (s *Scoring) newID() int64 {
	s.lastID++
	return s.lastID
}

// Mark returns the mark with this ID, or nil.
func (s *Scoring) Mark(id int64) *Mark { return s.byID[id] }

// Len returns the number of marks, rejected ones included.
func (s *Scoring) Len() int { return len(s.byID) }

// Revision grows whenever a mark of one of the types changes, or of any type if none is given.
func (s *Scoring) Revision(types ...Type) int64 {
	if len(types) == 0 {
		return s.revision
	}
	var latest int64
	for _, t := range types {
		if line := s.byType[t]; line != nil {
			latest = max(latest, line.revision)
		}
	}
	return latest
}

// Past this many changes, starting afresh beats following them one by one.
const fewChanges = 32

// Since returns the changes after a revision, for whoever keeps something derived from the marks.
// It reports false unless they are few and come from one action at most.
func (s *Scoring) Since(revision int64) ([]Change, bool) {
	if revision == s.revision {
		return nil, true
	}
	return s.latest, revision == s.revision-1 && len(s.latest) <= fewChanges
}

// Types returns the types that have marks, sorted.
func (s *Scoring) Types() []Type {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.byType)), func(t Type) bool { return len(s.byType[t].marks) == 0 })
}

// OfType returns the marks of one type by onset. The slice is valid until the next change.
func (s *Scoring) OfType(t Type) []*Mark {
	if line := s.byType[t]; line != nil {
		return line.marks
	}
	return nil
}

// FirstScoredStage returns the earliest stage that a person has confirmed, or nil.
func (s *Scoring) FirstScoredStage() *Mark {
	if s.firstStageAt == s.revision && s.revision > 0 {
		return s.firstStage
	}
	s.firstStage, s.firstStageAt = nil, s.revision
	for _, t := range StageTypes {
		marks := s.OfType(t)
		i := slices.IndexFunc(marks, func(m *Mark) bool { return m.State.Confirmed() })
		if i >= 0 && (s.firstStage == nil || marks[i].Onset < s.firstStage.Onset) {
			s.firstStage = marks[i]
		}
	}
	return s.firstStage
}

// All returns a copy of the marks of these types, or of every type if none is given, by onset.
func (s *Scoring) All(types ...Type) []Mark {
	if len(types) == 0 {
		types = s.Types()
	}
	var stored []*Mark
	for _, t := range types {
		stored = append(stored, s.OfType(t)...)
	}
	return Values(stored)
}

// Values copies stored marks and sorts them by onset.
func Values(stored []*Mark) []Mark {
	slices.SortStableFunc(stored, func(a, b *Mark) int {
		if a.Onset != b.Onset {
			return cmp.Compare(a.Onset, b.Onset)
		}
		return ByOnset(*a, *b)
	})
	marks := make([]Mark, len(stored))
	for i, m := range stored {
		marks[i] = *m
	}
	return marks
}

// Within yields the marks of these types that touch span, instants included.
func (s *Scoring) Within(span recording.Span, types ...Type) iter.Seq[*Mark] {
	return func(yield func(*Mark) bool) {
		for _, t := range types {
			line := s.byType[t]
			if line == nil {
				continue
			}
			from := sort.Search(len(line.marks), func(i int) bool { return line.marks[i].Onset >= span.Start-line.longest })
			for _, m := range line.marks[from:] {
				if m.Onset >= span.End {
					break
				}
				if (m.End() > span.Start || m.Onset >= span.Start) && !yield(m) {
					return
				}
			}
		}
	}
}

// StageAt returns the person's stage and the suggested one at an instant; either may be nil.
func (s *Scoring) StageAt(t time.Duration) (scored, suggested *Mark) {
	for m := range s.Within(recording.Span{Start: t, End: t + 1}, StageTypes...) {
		if m.State.Confirmed() {
			scored = m
		} else if m.State == Candidate {
			suggested = m
		}
	}
	return scored, suggested
}

func storedOrder(a, b *Mark) int {
	return cmp.Or(cmp.Compare(a.Onset, b.Onset), cmp.Compare(a.ID, b.ID))
}

// apply carries out changes whose Before pointers are the stored marks.
func (s *Scoring) apply(changes []Change) {
	s.revision, s.latest = s.revision+1, changes
	inBulk := len(changes) > fewChanges
	touched := map[Type]*timeline{}
	line := func(t Type) *timeline {
		if s.byType[t] == nil {
			s.byType[t] = &timeline{}
		}
		touched[t] = s.byType[t]
		return s.byType[t]
	}
	for _, c := range changes {
		if c.Before != nil {
			delete(s.byID, c.Before.ID)
			if l := line(c.Before.Type); !inBulk {
				i, _ := slices.BinarySearchFunc(l.marks, c.Before, storedOrder)
				if c.After != nil && c.After.Type == c.Before.Type && c.After.Onset == c.Before.Onset {
					l.marks[i] = c.After
					l.longest = max(l.longest, c.After.Duration)
					s.byID[c.After.ID] = c.After
					continue
				}
				l.marks = slices.Delete(l.marks, i, i+1)
			}
		}
		if c.After != nil {
			s.byID[c.After.ID] = c.After
			l := line(c.After.Type)
			i := len(l.marks)
			if !inBulk {
				i, _ = slices.BinarySearchFunc(l.marks, c.After, storedOrder)
			}
			l.marks = slices.Insert(l.marks, i, c.After)
			l.longest = max(l.longest, c.After.Duration)
		}
	}
	for _, l := range touched {
		l.revision = s.revision
		if inBulk {
			l.marks = slices.DeleteFunc(l.marks, func(m *Mark) bool { return s.byID[m.ID] != m })
			slices.SortFunc(l.marks, storedOrder)
		}
	}
}

// Rename gives the scorer another name, also on the marks that they signed. It is no step of the history.
func (s *Scoring) Rename(to string) {
	var changes []Change
	for _, m := range s.byID {
		if m.Scorer == s.Scorer {
			renamed := *m
			renamed.Scorer = to
			changes = append(changes, Change{m, &renamed})
		}
	}
	s.apply(changes)
	s.Scorer = to
}
