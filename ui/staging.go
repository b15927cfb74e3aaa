package ui

import (
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/ui/internal/look"
)

func (d *room) askAcceptSuggestions() {
	least, count := look.NumberEntry(0.8, 0, 1), widget.NewLabel("")
	least.OnChanged = func(string) { count.SetText(i18n.Tf("%d epochs", len(d.Study.Suggestions(look.NumberIn(least))))) }
	least.OnChanged("")
	d.window.showForm(i18n.T("Accept suggested stages"), i18n.T("Accept"), []*widget.FormItem{
		{Text: i18n.T("Least confidence"), Widget: least, HintText: i18n.T("Epochs that you have scored are left as they are.")}, {Widget: count},
	}, func() {
		d.Say(i18n.Tf("Candidates accepted: %d. %s takes it back.", d.Study.Scoring.Accept(d.Study.Suggestions(look.NumberIn(least))...), d.window.keys.first("undo")))
	})
}
