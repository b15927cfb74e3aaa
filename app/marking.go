package app

import (
	"context"
	"math"

	"huso/analysis/spindle"
	"huso/annotations"
	"huso/app/detectors"
	"huso/recording"
)

// AddMark draws a person's mark, measured like a detector's, and returns its ID.
func (s *Study) AddMark(m annotations.Mark) int64 { return s.Scoring.Add(s.measured(m)) }

// MoveMark gives a mark new bounds and measures it again.
func (s *Study) MoveMark(id int64, to recording.Span) {
	if m := s.Scoring.Mark(id); m != nil {
		moved := *m
		moved.Onset, moved.Duration = to.Start, to.Length()
		s.Scoring.Remeasure(s.measured(moved))
	}
}

// measured fills in what the signal says of a mark. Any other measure would be stale, and is dropped.
func (s *Study) measured(m annotations.Mark) annotations.Mark {
	m.Frequency = annotations.Measure{}
	m.Amplitude = annotations.Measure{}
	m.Nadir = annotations.Measure{}
	signal, err := s.Recording.Signal(m.Channel)
	switch {
	case m.Type == annotations.Desaturation:
		return s.withDepth(m, signal)
	case err != nil:
	case m.Type == annotations.Artifact && s.isOnlySensor(signal):
		m.Unjudged = detectors.SubjectOf(signal.Role)
	case m.Type == annotations.Spindle:
		if frequency, amplitude, err := spindle.Measure(signal, m.Span()); err == nil && frequency > 0 {
			m.Frequency = annotations.Known(math.Round(frequency*100) / 100)
			if signal.Calibrated {
				m.Amplitude = annotations.Known(math.Round(amplitude*10) / 10)
			}
		}
	}
	return m
}

// withDepth measures a desaturation on its own channel if that is an oximeter, and else on the first that has values there.
func (s *Study) withDepth(m annotations.Mark, own recording.Signal) annotations.Mark {
	for _, oximeter := range append([]recording.Signal{own}, s.Recording.WithRole(recording.SpO2)...) {
		if oximeter.Role != recording.SpO2 {
			continue
		}
		saturation, _ := s.night.Saturation(context.Background(), oximeter) // what cannot be read has no values
		if fall, measured := saturation.Within(m.Span()); measured {
			return detectors.WithFall(m, fall)
		}
	}
	return m
}

func (s *Study) isOnlySensor(signal recording.Signal) bool {
	r := s.Recording
	if signal.Role.IsLeg() {
		return len(r.Legs()) == 1
	}
	beltsStandIn := signal.Role == recording.Flow && len(r.WithRole(recording.Effort)) >= 2
	return len(r.WithRole(signal.Role)) == 1 && !beltsStandIn
}
