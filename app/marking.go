package app

import (
	"math"

	"huso/analysis/spindle"
	"huso/annotations"
	"huso/recording"
)

// AddMark draws a person's mark, measured like a detector's, and returns its ID.
func (s *Study) AddMark(m annotations.Mark) int64 { return s.Scoring.Add(s.measured(m)) }

// MoveMark gives a mark new bounds and measures it again.
func (s *Study) MoveMark(id int64, to recording.Span) {
	if m := s.Scoring.Mark(id); m != nil {
		moved := *m
		moved.Onset, moved.Duration = to.Start, to.Length()
		moved = s.measured(moved)
		s.Scoring.Reshape(id, to, moved.Frequency, moved.Amplitude)
	}
}

// measured fills in a spindle's frequency and amplitude. Any other mark's would be stale, and are dropped.
func (s *Study) measured(m annotations.Mark) annotations.Mark {
	m.Frequency, m.Amplitude = annotations.Measure{}, annotations.Measure{}
	signal, err := s.Recording.Signal(m.Channel)
	if err != nil || m.Type != annotations.Spindle {
		return m
	}
	if frequency, amplitude, err := spindle.Measure(signal, m.Span()); err == nil && frequency > 0 {
		if m.Frequency = annotations.Known(math.Round(frequency*100) / 100); signal.Calibrated {
			m.Amplitude = annotations.Known(math.Round(amplitude*10) / 10)
		}
	}
	return m
}
