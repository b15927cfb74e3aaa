package ui

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/recording"
	"huso/viewer"
)

func (d *desk) deleteSelected() {
	d.withSelection(func(m *annotations.Mark) { d.study.Scoring.Delete(m.ID) })
}

// What a drag draws on a channel that the type under review does not belong on. On any other it draws an artifact.
var usualTypes = map[recording.Role]annotations.Type{
	recording.EEG: annotations.Spindle, recording.LegLeft: annotations.LegMovement, recording.LegRight: annotations.LegMovement,
	recording.Leg: annotations.LegMovement, recording.Flow: annotations.ObstructiveApnea, recording.Effort: annotations.ObstructiveApnea,
	recording.SpO2: annotations.Desaturation,
}

func (d *desk) create(s stretch) {
	m := annotations.Mark{Type: d.review.Type}
	if s.lane >= 0 {
		source := d.lanes[s.lane].Source
		if !viewer.SuitsRole(m.Type, source.Role) {
			m.Type = cmp.Or(usualTypes[source.Role], annotations.Artifact)
		}
		m.Channel = source.Name
	}
	span := s.Intersect(recording.Span{End: d.study.Recording.Duration})
	if m.Onset, m.Duration = span.Start, span.Length(); m.Duration > 0 && d.editable() {
		d.batch(func() { d.selectMark(d.study.Scoring.Mark(d.study.AddMark(m))) })
	}
}

func (d *desk) addInMiddle() {
	lane := d.lane
	if lane < 0 {
		lane = viewer.LaneOf(d.lanes, &annotations.Mark{Type: d.review.Type})
	}
	d.create(stretch{recording.Span{Start: d.span().Middle(), End: d.span().Middle() + time.Second}, lane})
}

func (d *desk) move(m *annotations.Mark, to recording.Span) {
	to = to.Intersect(recording.Span{End: d.study.Recording.Duration + 1})
	if (to.Length() >= shortestMark || to.Length() == m.Duration) && d.editable() {
		d.batch(func() {
			d.study.MoveMark(m.ID, to)
			d.selectMark(d.study.Scoring.Mark(m.ID))
		})
	}
}

// nudge moves the selection's ends, further on a long page.
func (d *desk) nudge(start, end time.Duration) {
	d.withSelection(func(m *annotations.Mark) {
		factor := max(1, d.length/annotations.DefaultEpoch)
		d.move(m, recording.Span{Start: m.Onset + factor*start, End: m.End() + factor*end})
	})
}

// typeChoices returns the types that a person can draw, then any others in the scoring.
func (d *desk) typeChoices() []annotations.Type {
	types := slices.DeleteFunc(slices.Clone(annotations.EventTypes), func(t annotations.Type) bool {
		derived := t == annotations.PLMSeries || t == annotations.Heartbeat || t == annotations.LightsOff || t == annotations.LightsOn
		return derived && len(d.study.Scoring.OfType(t)) == 0
	})
	for _, t := range d.study.Scoring.Types() {
		if !t.IsStage() && !slices.Contains(types, t) && len(types) < 60 {
			types = append(types, t)
		}
	}
	return types
}

func (d *desk) askDescription() {
	d.withSelection(func(m *annotations.Mark) {
		types, names := append(d.typeChoices(), m.Type), []string{}
		for _, t := range types {
			names = append(names, viewer.TypeName(t))
		}
		kind, note := widget.NewSelectEntry(names[:len(names)-1]), newEntry(m.Note)
		kind.SetText(viewer.TypeName(m.Type))
		d.window.showForm(tr("Type and note"), tr("Save"), []*widget.FormItem{
			{Text: tr("Type"), Widget: kind, HintText: tr("Choose one, or type a label of your own.")}, {Text: tr("Note"), Widget: note},
		}, func() {
			t := annotations.Type(strings.TrimSpace(kind.Text))
			if i := slices.Index(names, kind.Text); i >= 0 {
				t = types[i]
			}
			if t == "" || t.IsStage() || kind.Text == viewer.TypeName(m.Type) {
				t = m.Type
			}
			d.batch(func() {
				d.study.Scoring.Describe(m.ID, t, strings.TrimSpace(note.Text))
				d.selectMark(d.study.Scoring.Mark(m.ID))
			})
		})
	})
}
