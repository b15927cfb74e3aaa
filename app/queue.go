package app

import (
	"cmp"
	"slices"
	"time"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/detectors"
	"huso/recording"
)

// Queue is what is under review, a row for each decision.
type Queue struct {
	Rows   []*annotations.Mark
	Open   int // rows that nobody has decided
	Hidden int // marks under the confidence threshold
	// Sure is the number of suggested stages that are not doubtful, and that nobody has accepted.
	Sure int
}

// Progress is how far a pass has come.
type Progress struct {
	Done int `json:"done"`
	All  int `json:"all"`
}

// DoubtfulEpochs goes through the recorded epochs between the lights. Each that nobody has scored is either a row or sure.
func (s *Study) DoubtfulEpochs(review Review, d Display) (q Queue, progress Progress) {
	grid := s.Grid()
	lights := s.Lights()
	signal := s.Recording.Channel(0)
	doubt := s.Doubt()
	trials := s.Trials()
	if len(s.Scoring.OfType(annotations.LightsOn)) < len(trials) { // one is still open, and all after it may be its own
		trials = nil
	}
	for i := range grid.Count() {
		epoch := grid.Span(i)
		inTrial := len(trials) == 0 || slices.ContainsFunc(trials, func(t rules.Trial) bool { return t.Overlaps(epoch) })
		if _, recorded := signal.RunAt(
			epoch.Intersect(recording.Span{End: grid.Duration}).Middle(),
		); !recorded || !inTrial ||
			!epoch.Overlaps(lights) {
			continue
		}
		progress.All++
		switch scored, suggested := s.Scoring.StageAt(epoch.Middle()); {
		case scored != nil:
			progress.Done++
		case suggested == nil || d.Blind:
			q.Rows = append(q.Rows, &annotations.Mark{Onset: epoch.Start, Duration: epoch.Length(), State: annotations.Candidate})
		case suggested.Confidence.Value < doubt:
			q.Rows = append(q.Rows, suggested)
		default:
			q.Sure++
		}
	}
	q.Open = len(q.Rows)
	if review.ByDoubt {
		slices.SortStableFunc(q.Rows, func(a, b *annotations.Mark) int { return cmp.Compare(a.Confidence.Value, b.Confidence.Value) })
	}
	return q, progress
}

// RowsOf lists one mark for those that are decided together.
func (s *Study) RowsOf(l Listing, d Display) Queue {
	q := Queue{Rows: l.Marks, Open: l.Open, Hidden: l.Hidden}
	if len(l.Marks) == 0 || !joins(l.Marks[0].Type) ||
		!slices.ContainsFunc(l.Marks, func(m *annotations.Mark) bool { return m.Channel != l.Marks[0].Channel }) {
		return q
	}
	q.Rows, q.Open = nil, 0
	taken := map[int64]bool{}
	for _, m := range l.Marks {
		if taken[m.ID] {
			continue
		}
		for _, other := range s.Together(m, d) {
			taken[other.ID] = true
		}
		q.Rows = append(q.Rows, m)
		if m.State == annotations.Candidate {
			q.Open++
		}
	}
	return q
}

// joins reports whether marks of a type on several channels can be one event.
func joins(t annotations.Type) bool { return t == annotations.LegMovement || t == annotations.Spindle }

// Together returns a mark, and those on other channels that one decision covers: both legs' movement, or one spindle on several leads.
func (s *Study) Together(m *annotations.Mark, d Display) []*annotations.Mark {
	group, reach := []*annotations.Mark{m}, time.Duration(0)
	if m.Type == annotations.LegMovement {
		reach = time.Second / 2
	}
	alike := func(other *annotations.Mark) bool {
		return other.State.Confirmed() == m.State.Confirmed() && (other.State == annotations.Rejected) == (m.State == annotations.Rejected)
	}
	for i := 0; i < len(group) && joins(m.Type); i++ {
		for other := range s.Scoring.Within(group[i].Span().Widen(reach), m.Type) {
			newChannel := !slices.ContainsFunc(group, func(in *annotations.Mark) bool { return in.Channel == other.Channel })
			if newChannel && alike(other) && s.Shown(d).Keeps(other) {
				group = append(group, other)
			}
		}
	}
	return group
}

// UsualReview returns what a pass lists until a person changes its filters.
func (p *Pass) UsualReview() Review {
	review := Review{Type: p.Types[0], WithKin: len(p.Types) > 1}
	if p == WavesPass {
		review.Stages = annotations.SetOf(annotations.N2, annotations.N3)
		review.Unstaged = true
	}
	return review
}

// Progress counts a pass's scored epochs, or its decided rows.
func (s *Study) Progress(p *Pass) Progress {
	if p == StagesPass {
		_, progress := s.DoubtfulEpochs(p.UsualReview(), Display{})
		return progress
	}
	var l Listing
	s.Relist(&l, p.UsualReview(), Display{})
	return s.ProgressIn(p, s.RowsOf(l, Display{}))
}

// ProgressIn is Progress for a pass of events whose queue is at hand. Candidates that the slider hides are not done.
func (s *Study) ProgressIn(p *Pass, q Queue) Progress {
	decided := len(q.Rows) - q.Open
	if s.Scoring.Cover()[p.Types[0]] { // the candidates are a second opinion, and no work
		return Progress{decided, decided}
	}
	return Progress{decided, len(q.Rows) + q.Hidden}
}

// HasWork reports whether anything is left in a pass that has come so far, or its detector has yet to run.
func (s *Study) HasWork(p *Pass, progress Progress) bool {
	return progress.Done < progress.All || progress.All == 0 && slices.Contains(s.NotYetRun(), detectors.ForType(p.Types[0]))
}
