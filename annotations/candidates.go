package annotations

import (
	"slices"
	"time"

	"huso/recording"
)

// Detection is the result of one run of a detector.
type Detection struct {
	Detector string
	Types    []Type   // all that the detector can propose
	Channels []string // those that it looked at; empty for all
	Marks    []Mark
}

// Propose replaces the unreviewed candidates that a detection covers. It never
// changes a person's decision, and proposes nothing where one was made.
func (s *Scoring) Propose(d Detection) {
	s.commit(ActDetect, d.Detector, s.replacement(d))
}

// Revise is Propose for a detection that follows from an edit. If it changes nothing, it leaves no trace.
func (s *Scoring) Revise(d Detection) {
	if changes := s.replacement(d); len(changes) > 0 {
		s.commit(ActDetect, d.Detector, changes)
	}
}

// Rerank is Propose as an undo step, for results that a scorer asked for.
func (s *Scoring) Rerank(d Detection) {
	s.commit(ActRerank, d.Detector, s.replacement(d))
}

// Undecided returns those of a detection's marks that Propose would take. They are not copied.
func (s *Scoring) Undecided(d Detection) (marks []*Mark) {
	moved := s.movedMarks(d.Detector)
	for i, m := range d.Marks {
		if m.State = Candidate; !s.decidedOver(m, moved) {
			marks = append(marks, &d.Marks[i])
		}
	}
	return marks
}

func (s *Scoring) replacement(d Detection) []Change {
	type place struct {
		span    recording.Span
		channel string
	}
	var changes []Change
	old := map[place]*Mark{}
	var outdated []*Mark
	for _, t := range d.Types {
		for _, m := range s.OfType(t) {
			covered := len(d.Channels) == 0 || slices.ContainsFunc(d.Channels, func(c string) bool { return SameChannel(c, m.Channel) })
			if m.State == Candidate && covered {
				old[place{m.Span(), m.Channel}] = m
				outdated = append(outdated, m)
			}
		}
	}
	moved, kept := s.movedMarks(d.Detector), map[int64]bool{}
	for _, m := range d.Marks {
		m.State, m.Scorer = Candidate, AutoScorer
		if s.decidedOver(m, moved) {
			continue
		}
		// A candidate found again keeps its ID, so the selection and the history still point at it.
		if before := old[place{m.Span(), m.Channel}]; before != nil && !kept[before.ID] {
			m.ID, kept[before.ID] = before.ID, true
			if m != *before {
				changes = append(changes, Change{before, &m})
			}
			continue
		}
		m.ID = s.newID()
		changes = append(changes, Change{After: &m})
	}
	for _, m := range outdated {
		if !kept[m.ID] {
			changes = append(changes, Change{Before: m})
		}
	}
	return changes
}

// movedMarks indexes a detector's edited marks by each minute of their original bounds.
func (s *Scoring) movedMarks(detector string) map[time.Duration][]*Mark {
	moved := map[time.Duration][]*Mark{}
	for _, m := range s.byID {
		if m.ProposedDuration > 0 && m.Origin.Detector == detector {
			for minute := m.ProposedOnset / time.Minute; minute <= m.Proposed().End/time.Minute; minute++ {
				moved[minute] = append(moved[minute], m)
			}
		}
	}
	return moved
}

// decidedOver reports whether a person has decided on the event that m proposes.
func (s *Scoring) decidedOver(m Mark, moved map[time.Duration][]*Mark) bool {
	span := recording.Span{Start: m.Onset, End: max(m.End(), m.Onset+1)}
	for other := range s.Within(span, m.Type.Kin()...) {
		// A stage that a person chose unaided keeps a suggestion beside it, for comparison.
		unaided := (m.Type.IsStage() || m.Type.IsPosition()) && other.State == Manual
		if other.State != Candidate && !unaided && SameSource(other, &m) {
			return true
		}
	}
	for minute := m.Onset / time.Minute; minute <= m.End()/time.Minute; minute++ {
		for _, other := range moved[minute] {
			if other.Proposed().Overlaps(span) && SameSource(other, &m) {
				return true
			}
		}
	}
	return false
}
