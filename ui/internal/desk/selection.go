package desk

import (
	"cmp"
	"slices"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/inspect"
	"huso/internal/i18n"
	"huso/viewer"
)

// SelectMark selects a mark, or none. The queue stays as it is.
func (d *Desk) SelectMark(m *annotations.Mark) {
	d.Batch(func() {
		d.Selected, d.Theirs, d.Ruler = 0, nil, nil
		if m != nil {
			d.Selected = m.ID
		}
	})
}

// SelectTheirs selects an overlaid mark.
func (d *Desk) SelectTheirs(m *annotations.Mark) {
	d.Batch(func() {
		d.SelectMark(nil)
		d.Theirs = m
	})
	d.Say(
		i18n.Tf(
			"%s of %.1f s, by %s. Press %s to inspect it.",
			viewer.TypeName(m.Type),
			m.Duration.Seconds(),
			m.Scorer,
			d.KeyOf("inspect"),
		),
	)
}

// ShowMark selects a mark, and turns to where it can be judged.
func (d *Desk) ShowMark(m *annotations.Mark) {
	d.Batch(func() {
		d.SelectMark(m)
		d.revealInContext(m)
	})
}

func (d *Desk) Deselect() {
	d.Lane = -1
	d.SelectMark(nil)
}

func (d *Desk) ToggleRuler() {
	d.RulerOn = !d.RulerOn
	d.OnModes()
	d.Refresh()
}

// WithSelection runs an edit on the selected mark, or says that there is none.
func (d *Desk) WithSelection(edit func(m *annotations.Mark)) {
	if !d.Editable() {
		return
	}
	if m := d.SelectedMark(); m != nil {
		edit(m)
	} else if d.Theirs != nil {
		d.Say(i18n.Tf("This mark is %s's, and can only be inspected.", d.Theirs.Scorer))
	} else {
		d.Say(i18n.Tf("No mark is selected: click one, or press %s for the next candidate.", d.KeyOf("next-candidate")))
	}
}

// SelectedMark returns the selection, or nil if there is none or it is hidden.
func (d *Desk) SelectedMark() *annotations.Mark {
	if m := d.Study.Scoring.Mark(d.Selected); m != nil && d.Study.Shown(d.Display).Keeps(m) {
		return m
	}
	return nil
}

// Click selects a mark or none, and on a long page makes the epoch under the pointer the current one.
func (d *Desk) Click(m *annotations.Mark, at time.Duration, lower bool) {
	d.Batch(func() {
		grid := d.Study.Grid()
		if lower && !d.Span().Contains(at) {
			d.GoToEpoch(grid.Index(at))
		} else if d.Length > grid.Epoch {
			d.Epoch = grid.Index(at)
		}
		d.SelectMark(m)
		if m != nil {
			d.flag(m.ID)
		}
	})
}

// SelectLane selects a channel, or none if it was selected.
func (d *Desk) SelectLane(lane int) {
	if lane == d.Lane {
		lane = -1
	}
	d.Lane = lane
	d.Refresh()
}

// Measure lays the ruler over a stretch, and returns what it reads.
func (d *Desk) Measure(s viewer.Stretch) string {
	d.Ruler, d.Selected, d.Theirs = &s, 0, nil
	return d.Reading()
}

// Reading returns what the ruler reads, or nothing.
func (d *Desk) Reading() string {
	if d.Ruler == nil {
		return ""
	}
	reading, err := d.Lanes[d.Ruler.Lane].Measure(d.Ruler.Span)
	if err != nil { // the page says what cannot be read
		return ""
	}
	return reading.String()
}

// Subject returns what is inspected: the ruler's stretch, else the selected mark, else the current epoch.
func (d *Desk) Subject() inspect.Subject {
	switch m := cmp.Or(d.SelectedMark(), d.Theirs); {
	case d.Ruler != nil:
		return inspect.Subject{Span: d.Ruler.Span, Channel: d.Lanes[d.Ruler.Lane].Source.Name}
	case m != nil:
		return inspect.Subject{Span: m.Span(), Channel: m.Channel, Mark: m}
	}
	return inspect.Subject{Span: d.Study.Grid().Span(d.Epoch), Epoch: true}
}

// Night returns what the strip shows. A compact one has only what the pass needs.
func (d *Desk) Night(compact bool) viewer.Night {
	night := d.Study.Night(d.Overview, d.Review.Type, d.Display)
	d.addTrends(&night)
	night.Compact = compact
	if compact {
		night.Rows = slices.DeleteFunc(night.Rows, func(row viewer.MarkRow) bool { return !slices.Contains(row.Types, d.Review.Type) })
		night.HasEEG = false
		night.HasSpO2 = night.HasSpO2 && d.Pass == app.BreathingPass
		night.Probabilities = night.Probabilities && d.Pass == app.StagesPass
	}
	return night
}
