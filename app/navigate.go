package app

import (
	"strconv"
	"strings"
	"time"

	"huso/annotations"
	"huso/recording"
)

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
