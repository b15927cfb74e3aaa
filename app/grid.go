package app

import (
	"strconv"
	"strings"
	"time"

	"huso/annotations"
	"huso/recording"
)

// Grid is how a study is cut into epochs.
type Grid struct {
	Origin   time.Duration // where epoch 0 starts: 0, or a little before when an imported scoring starts off the grid
	Epoch    time.Duration
	Duration time.Duration // of the recording
}

// Count returns the number of epochs, a partial last one included.
func (g Grid) Count() int { return max(1, int((g.Duration-g.Origin+g.Epoch-1)/g.Epoch)) }

// Index returns the epoch that holds t, kept within the recording.
func (g Grid) Index(t time.Duration) int { return max(0, min(g.Count()-1, int((t-g.Origin)/g.Epoch))) }

// Span returns the bounds of epoch i.
func (g Grid) Span(i int) recording.Span {
	start := g.Origin + time.Duration(i)*g.Epoch
	return recording.Span{Start: start, End: start + g.Epoch}
}

// Grid follows the stages that people have scored, so that an imported hypnogram is paged by its own epochs.
func (s *Study) Grid() Grid {
	g := Grid{Epoch: annotations.DefaultEpoch, Duration: s.Recording.Duration}
	if epoch, err := time.ParseDuration(s.settings[epochKey]); err == nil && epoch >= time.Second {
		g.Epoch = epoch
	}
	if first := s.firstScoredEpoch(); first != nil {
		if first.Duration == 20*time.Second || first.Duration == annotations.DefaultEpoch {
			g.Epoch = first.Duration
		}
		g.Origin = ((first.Onset % g.Epoch) - g.Epoch) % g.Epoch
	}
	return g
}

func (s *Study) firstScoredEpoch() *annotations.Mark {
	var first *annotations.Mark
	for _, scoring := range append([]*annotations.Scoring{s.Scoring}, s.scorings...) {
		for _, t := range annotations.StageTypes {
			for _, m := range scoring.OfType(t) {
				if m.State.Confirmed() {
					if first == nil || m.Onset < first.Onset {
						first = m
					}
					break
				}
			}
		}
		if first != nil {
			break
		}
	}
	return first
}

// SetEpoch chooses the epoch's length. It reports false, and does nothing, once an epoch is scored.
func (s *Study) SetEpoch(length time.Duration) bool {
	if s.firstScoredEpoch() != nil {
		return length == s.Grid().Epoch
	}
	s.setSettings(map[string]string{epochKey: length.String()})
	s.Scoring.Propose(annotations.Detection{Detector: "stages", Types: annotations.StageTypes}) // suggestions on the old grid go
	return true
}

// Missing returns the time around and within the recording that has no samples.
func (s *Study) Missing() []recording.Span {
	r := s.Recording
	return append(r.Gaps(), recording.Span{Start: -recording.MaxDuration}, recording.Span{Start: r.Duration, End: 2 * recording.MaxDuration})
}

// NextUnscored returns the first epoch after from, wrapping round, that has signal and no person's stage.
func (s *Study) NextUnscored(from int, wanted func(suggested *annotations.Mark) bool) (int, bool) {
	g := s.Grid()
	signal := s.Recording.Channel(0)
	for step := 1; step <= g.Count(); step++ {
		i := (from + step) % g.Count()
		span := g.Span(i)
		if scored, suggested := s.Scoring.StageAt(span.Middle()); scored == nil && wanted(suggested) {
			if _, recorded := signal.RunAt(span.Intersect(recording.Span{End: g.Duration}).Middle()); recorded {
				return i, true
			}
		}
	}
	return 0, false
}

// ParsePlace reads an epoch's number, a clock time, or +h:mm[:ss] from the start.
func (s *Study) ParsePlace(text string) (time.Duration, bool) {
	grid := s.Grid()
	text, elapsed := strings.CutPrefix(strings.TrimSpace(text), "+")
	if number, err := strconv.Atoi(text); err == nil && !elapsed {
		return grid.Span(number - 1).Start, number >= 1 && number <= grid.Count()
	}
	parts := strings.Split(text, ":")
	var t time.Duration
	for i, part := range parts {
		n, err := strconv.Atoi(part)
		if err != nil || n < 0 || n > 9999 || i > 0 && n > 59 || i > 2 || len(parts) < 2 {
			return 0, false
		}
		t += time.Duration(n) * []time.Duration{time.Hour, time.Minute, time.Second}[i]
	}
	if start := s.Recording.Start.Truncate(time.Second); !elapsed && !start.IsZero() {
		const day = 24 * time.Hour
		t = (t + day - start.Sub(start.Truncate(day))) % day
	}
	return t, t < grid.Duration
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
