package annotations

import (
	"slices"

	"huso/recording"
)

// SetStage scores an epoch, or clears it with Unscored. A suggestion for the
// epoch stays beside the person's stage, even one that had been accepted.
func (s *Scoring) SetStage(epoch recording.Span, stage Stage) {
	current, _ := s.StageAt(epoch.Middle())
	if current == nil && stage == Unscored || current != nil && current.Type.Stage() == stage {
		return
	}
	var changes []Change
	if current != nil { // an imported hypnogram may be on a grid of its own
		epoch = current.Span()
	}
	if current != nil && current.State == Accepted && current.Origin.Detector != "" {
		suggestion := *current
		suggestion.State, suggestion.Scorer = Candidate, AutoScorer
		changes = append(changes, Change{current, &suggestion})
		current = nil
	}
	if stage != Unscored {
		scored := &Mark{Onset: epoch.Start, Duration: epoch.Length(), Type: stage.Type(), State: Manual, Scorer: s.Scorer}
		if current != nil {
			scored.ID = current.ID
		} else {
			scored.ID = s.newID()
		}
		changes = append(changes, Change{current, scored})
	} else if current != nil {
		changes = append(changes, Change{Before: current})
	}
	s.commit(ActStage, "", changes)
}

// Add draws a person's mark and returns its ID. Candidates for the same event give way to it.
func (s *Scoring) Add(m Mark) int64 {
	m.ID, m.State, m.Scorer = s.newID(), Manual, s.Scorer
	changes := append([]Change{{After: &m}}, s.supersededBy(m)...)
	changes = append(changes, s.lightsReplacedBy(m)...)
	for old := range s.Within(recording.Span{Start: m.Onset, End: m.Onset + 1}, m.Type.Kin()...) {
		if (m.Type.IsPosition() || m.Type == PAPPressure) && old.State == Manual && old.Span() == m.Span() {
			changes = append(changes, Change{Before: old})
		}
	}
	s.commit(ActAdd, "", changes)
	return m.ID
}

// lightsReplacedBy returns the removal of the lights marks that m corrects: those of its type with
// none of the other type between. So the lights can go on and off again in the night.
func (s *Scoring) lightsReplacedBy(m Mark) (changes []Change) {
	opposite, isLights := map[Type]Type{LightsOff: LightsOn, LightsOn: LightsOff}[m.Type]
	if !isLights {
		return nil
	}
	for _, old := range s.OfType(m.Type) {
		between := func(other *Mark) bool {
			return other.Onset > min(old.Onset, m.Onset) && other.Onset <= max(old.Onset, m.Onset)
		}
		if !slices.ContainsFunc(s.OfType(opposite), between) {
			changes = append(changes, Change{Before: old})
		}
	}
	return changes
}

// supersededBy returns the removal of the candidates that would count m's event twice.
func (s *Scoring) supersededBy(m Mark) []Change {
	var changes []Change
	if m.Type.IsStage() && m.State != Candidate || m.Type.IsPosition() { // a position is laid over a sensor's
		return nil
	}
	for other := range s.Within(m.Span(), m.Type.Kin()...) {
		if other.State == Candidate && other.ID != m.ID && SameSource(other, &m) {
			changes = append(changes, Change{Before: other})
		}
	}
	return changes
}

// decide rewrites each of the marks and signs those that changed.
func (s *Scoring) decide(action Action, ids []int64, rewrite func(*Mark)) int {
	var changes []Change
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		before := s.byID[id]
		if before == nil {
			continue
		}
		after := *before
		rewrite(&after)
		if after != *before {
			after.Scorer = s.Scorer
			changes = append(changes, Change{before, &after})
		}
	}
	s.commit(action, "", changes)
	return len(changes)
}

// Accept confirms candidates or rejected marks, as one undo step, and returns how
// many changed. A suggested stage is not accepted over a person's.
func (s *Scoring) Accept(ids ...int64) int { return s.decide(ActAccept, ids, s.accept) }

func (s *Scoring) accept(m *Mark) {
	if m.State.Confirmed() {
		return
	}
	if m.Type.IsStage() {
		if scored, _ := s.StageAt(m.Span().Middle()); scored != nil {
			return
		}
	}
	m.State = Accepted
	if m.ProposedDuration > 0 && m.Proposed() != m.Span() {
		m.State = Edited
	}
}

// Reject turns down detectors' marks, as one undo step, and returns how many changed.
func (s *Scoring) Reject(ids ...int64) int { return s.decide(ActReject, ids, reject) }

func reject(m *Mark) {
	if m.Automatic() {
		m.State = Rejected
	}
}

// Review is Accept and Reject in one undo step.
func (s *Scoring) Review(accepted, rejected []int64) {
	s.decide(ActReview, slices.Concat(accepted, rejected), func(m *Mark) {
		if slices.Contains(rejected, m.ID) {
			reject(m)
		} else {
			s.accept(m)
		}
	})
}

// Move gives a mark new bounds.
func (s *Scoring) Move(id int64, to recording.Span) { s.Reshape(id, to, Measure{}, Measure{}) }

// Reshape is Move with what was measured within the new bounds.
func (s *Scoring) Reshape(id int64, to recording.Span, frequency, amplitude Measure) {
	s.decide(ActMove, []int64{id}, func(m *Mark) {
		if to != m.Span() {
			m.markEdited()
			m.Onset = to.Start
			m.Duration = to.Length()
			m.Frequency = frequency
			m.Amplitude = amplitude
		}
	})
}

// Remeasure is Move to the bounds of a mark that has been measured anew.
func (s *Scoring) Remeasure(to Mark) {
	s.decide(ActMove, []int64{to.ID}, func(m *Mark) {
		if to.Span() != m.Span() {
			m.markEdited()
			m.Onset = to.Onset
			m.Duration = to.Duration
			m.Frequency = to.Frequency
			m.Amplitude = to.Amplitude
			m.Nadir = to.Nadir
		}
	})
}

// Describe changes a mark's type and note.
func (s *Scoring) Describe(id int64, t Type, note string) {
	s.decide(ActDescribe, []int64{id}, func(m *Mark) {
		if t != m.Type || note != m.Note && m.State == Candidate {
			m.markEdited()
		}
		if t != m.Type {
			m.Label, m.Kind = "", ""
		}
		m.Type, m.Note = t, note
	})
}

func (m *Mark) markEdited() {
	if m.Automatic() {
		m.State = Edited
		if m.ProposedDuration == 0 {
			m.ProposedOnset, m.ProposedDuration = m.Onset, m.Duration
		}
	}
}

// Delete removes a person's mark. A detector's mark is rejected instead, so
// that the next run does not bring it back.
func (s *Scoring) Delete(id int64) {
	if m := s.byID[id]; m != nil && m.Automatic() {
		s.Reject(id)
	} else if m != nil {
		s.commit(ActDelete, "", []Change{{Before: m}})
	}
}

// Import adds marks from elsewhere, as one undo step. It skips marks that are
// already there and stages for epochs that a person has scored.
func (s *Scoring) Import(source string, marks []Mark) (added, skipped int) {
	return s.ImportInstead(source, marks, nil)
}

// ImportInstead is Import that first removes all marks of some types.
func (s *Scoring) ImportInstead(source string, marks []Mark, replaced []Type) (added, skipped int) {
	var changes []Change
	removed := map[int64]bool{}
	for _, t := range replaced {
		for _, m := range s.OfType(t) {
			removed[m.ID] = true
			changes = append(changes, Change{Before: m})
		}
	}
	for _, m := range marks {
		if !slices.Contains(replaced, m.Type) && s.holds(m) {
			skipped++
			continue
		}
		m.ID = s.newID()
		changes = append(changes, Change{After: &m})
		added++
		for _, gone := range s.supersededBy(m) {
			if !removed[gone.Before.ID] {
				removed[gone.Before.ID] = true
				changes = append(changes, gone)
			}
		}
	}
	s.commit(ActImport, source, changes)
	return added, skipped
}

func (s *Scoring) holds(m Mark) bool {
	if m.Type.IsStage() {
		scored, _ := s.StageAt(m.Span().Middle())
		return scored != nil
	}
	if m.State == Candidate && s.decidedOver(m, nil) {
		return true
	}
	for other := range s.Within(m.Span().Widen(1), m.Type) {
		if other.State != Candidate && other.Span() == m.Span() && other.Channel == m.Channel {
			return true
		}
	}
	return false
}
