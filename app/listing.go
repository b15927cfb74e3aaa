package app

import (
	"huso/annotations"
	"huso/app/internal/review"
)

// Relist brings a listing up to the marks under review, rejected ones among them.
func (s *Study) Relist(l *Listing, r Review, d Display) {
	review.Relist(l, s.Scoring, r, d.Blind, s.thresholds[r.Type])
}

// Suggestions returns the IDs of the suggested stages of at least this confidence, in epochs that no person has scored.
func (s *Study) Suggestions(confidence float64) (ids []int64) {
	for _, m := range s.Scoring.All(annotations.StageTypes...) {
		if m.State != annotations.Candidate || m.Confidence.Value < confidence {
			continue
		}
		if scored, _ := s.Scoring.StageAt(m.Span().Middle()); scored == nil {
			ids = append(ids, m.ID)
		}
	}
	return ids
}
