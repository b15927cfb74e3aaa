package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/viewer"
)

func (d *room) askDescription() {
	d.WithSelection(func(m *annotations.Mark) {
		types, names := append(d.TypeChoices(), m.Type), []string{}
		for _, t := range types {
			names = append(names, viewer.TypeName(t))
		}
		kind, note := widget.NewSelectEntry(names[:len(names)-1]), look.NewEntry(m.Note)
		kind.SetText(viewer.TypeName(m.Type))
		d.window.showForm(i18n.T("Type and note"), i18n.T("Save"), []*widget.FormItem{
			{Text: i18n.T("Type"), Widget: kind, HintText: i18n.T("Choose one, or type a label of your own.")}, {Text: i18n.T("Note"), Widget: note},
		}, func() {
			t := annotations.Type(strings.TrimSpace(kind.Text))
			if i := slices.Index(names, kind.Text); i >= 0 {
				t = types[i]
			}
			if t == "" || t.IsStage() || kind.Text == viewer.TypeName(m.Type) {
				t = m.Type
			}
			d.Batch(func() {
				d.Study.Scoring.Describe(m.ID, t, strings.TrimSpace(note.Text))
				d.SelectMark(d.Study.Scoring.Mark(m.ID))
			})
		})
	})
}
