package desk

import (
	"huso/annotations"
	"huso/internal/i18n"
)

// SelectMark selects a mark, or none, and puts its type under review.
func (d *Desk) SelectMark(m *annotations.Mark) {
	d.Batch(func() {
		if d.Selected, d.Ruler = 0, nil; m != nil {
			d.Selected = m.ID
			d.SetType(m.Type)
		}
	})
}

func (d *Desk) ShowMark(m *annotations.Mark) {
	d.Batch(func() {
		d.SelectMark(m)
		d.Reveal(m.Span())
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
	if m := d.SelectedMark(); m != nil {
		edit(m)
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
