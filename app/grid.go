package app

import (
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
	for _, scoring := range append([]*annotations.Scoring{s.Scoring}, s.scorings...) {
		if scoring != s.Scoring && s.settings[comparedKey+scoring.Scorer] != "" {
			continue // comparing never changes the grid
		}
		if first := scoring.FirstScoredStage(); first != nil {
			return first
		}
	}
	return nil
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
