package desk

import (
	"slices"
	"time"

	"huso/annotations"
	"huso/recording"
	"huso/viewer"
)

func (d *Desk) DeleteSelected() {
	d.WithSelection(func(m *annotations.Mark) { d.Study.Scoring.Delete(m.ID) })
}

func (d *Desk) Move(m *annotations.Mark, to recording.Span) {
	to = to.Intersect(recording.Span{End: d.Study.Recording.Duration + 1})
	if (to.Length() >= viewer.ShortestMark || to.Length() == m.Duration) && d.Editable() {
		d.Batch(func() {
			d.Study.MoveMark(m.ID, to)
			d.SelectMark(d.Study.Scoring.Mark(m.ID))
			d.flag(m.ID)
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
		return t.Traits().Derived && len(d.Study.Scoring.OfType(t)) == 0
	})
	for _, own := range d.Study.Prefs.Types {
		types = append(types, annotations.Type(own.Name))
	}
	for _, t := range d.Study.Scoring.Types() {
		if !t.IsStage() && !slices.Contains(types, t) && len(types) < 60 {
			types = append(types, t)
		}
	}
	return types
}
