package desk

import (
	"cmp"
	"slices"
	"time"

	"huso/annotations"
	"huso/recording"
	"huso/viewer"
)

func (d *Desk) DeleteSelected() {
	d.WithSelection(func(m *annotations.Mark) { d.Study.Scoring.Delete(m.ID) })
}

// What a drag draws on a channel that the type under review does not belong on. On any other it draws an artifact.
var usualTypes = map[recording.Role]annotations.Type{
	recording.EEG: annotations.Spindle, recording.LegLeft: annotations.LegMovement, recording.LegRight: annotations.LegMovement,
	recording.Leg: annotations.LegMovement, recording.Flow: annotations.ObstructiveApnea, recording.Effort: annotations.ObstructiveApnea,
	recording.SpO2: annotations.Desaturation,
}

func (d *Desk) Create(s viewer.Stretch) {
	m := annotations.Mark{Type: d.Review.Type}
	if s.Lane >= 0 {
		source := d.Lanes[s.Lane].Source
		if !viewer.SuitsRole(m.Type, source.Role) {
			m.Type = cmp.Or(usualTypes[source.Role], annotations.Artifact)
		}
		m.Channel = source.Name
	}
	span := s.Intersect(recording.Span{End: d.Study.Recording.Duration})
	if m.Onset, m.Duration = span.Start, span.Length(); m.Duration > 0 && d.Editable() {
		d.Batch(func() { d.SelectMark(d.Study.Scoring.Mark(d.Study.AddMark(m))) })
	}
}

func (d *Desk) AddInMiddle() {
	lane := d.Lane
	if lane < 0 {
		lane = viewer.LaneOf(d.Lanes, &annotations.Mark{Type: d.Review.Type})
	}
	d.Create(viewer.Stretch{Span: recording.Span{Start: d.Span().Middle(), End: d.Span().Middle() + time.Second}, Lane: lane})
}

func (d *Desk) Move(m *annotations.Mark, to recording.Span) {
	to = to.Intersect(recording.Span{End: d.Study.Recording.Duration + 1})
	if (to.Length() >= viewer.ShortestMark || to.Length() == m.Duration) && d.Editable() {
		d.Batch(func() {
			d.Study.MoveMark(m.ID, to)
			d.SelectMark(d.Study.Scoring.Mark(m.ID))
		})
	}
}

// Nudge moves the selection's ends, further on a long page.
func (d *Desk) Nudge(start, end time.Duration) {
	d.WithSelection(func(m *annotations.Mark) {
		factor := max(1, d.Length/annotations.DefaultEpoch)
		d.Move(m, recording.Span{Start: m.Onset + factor*start, End: m.End() + factor*end})
	})
}

// TypeChoices returns the types that a person can draw, then any others in the scoring.
func (d *Desk) TypeChoices() []annotations.Type {
	types := slices.DeleteFunc(slices.Clone(annotations.EventTypes), func(t annotations.Type) bool {
		derived := t == annotations.PLMSeries || t == annotations.Heartbeat || t == annotations.LightsOff || t == annotations.LightsOn
		return derived && len(d.Study.Scoring.OfType(t)) == 0
	})
	for _, t := range d.Study.Scoring.Types() {
		if !t.IsStage() && !slices.Contains(types, t) && len(types) < 60 {
			types = append(types, t)
		}
	}
	return types
}
