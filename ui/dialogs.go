package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// present shows a dialog that Escape closes, no larger than the window.
func (w *window) present(d dialog.Dialog, width, height float32) {
	d.Show()
	d.Resize(fyne.NewSize(width, height).Min(w.Canvas().Size().SubtractWidthHeight(30, 30)))
	w.keys.dialogs[w.Canvas().Overlays().Top()] = d
}

func (w *window) showError(title string, err error) {
	w.present(dialog.NewCustom(title, i18n.T("Close"), look.Paragraph(words.Sentence(words.Error(err))), w), 560, 190)
}

func (w *window) showText(title, text string) {
	w.present(dialog.NewCustom(title, i18n.T("Close"), container.NewVScroll(look.Paragraph(text)), w), 640, 360)
}

func (w *window) showWaiting(text string) dialog.Dialog {
	waiting := dialog.NewCustomWithoutButtons(text, widget.NewProgressBarInfinite(), w)
	waiting.Show()
	return waiting
}

// showForm asks for some values. The first field has the focus, and Enter in any of them submits.
func (w *window) showForm(title, confirm string, items []*widget.FormItem, submit func()) {
	form := dialog.NewForm(title, confirm, i18n.T("Cancel"), items, func(confirmed bool) {
		if confirmed {
			submit()
		}
	}, w)
	w.present(form, 520, 0)
	for _, item := range items {
		if e, ok := item.Widget.(*look.Entry); ok {
			e.OnSubmitted, e.OnEscape = func(string) { form.Submit() }, form.Hide
			if w.Canvas().Focused() == nil {
				w.Canvas().Focus(e)
			}
		}
	}
}

func (w *window) confirm(question, yes string, confirmed func()) {
	w.present(dialog.NewCustomConfirm("Huso", yes, i18n.T("Cancel"), look.Paragraph(question), func(ok bool) {
		if ok {
			confirmed()
		}
	}, w), 480, 170)
}

// choose asks a question with several answers besides Cancel. The last is the safest, and stands out.
func (w *window) choose(title, question string, answers []noticeButton) {
	ask := dialog.NewCustomWithoutButtons(title, look.Paragraph(question), w)
	buttons := []fyne.CanvasObject{widget.NewButton(i18n.T("Cancel"), ask.Hide)}
	for i, answer := range answers {
		button := widget.NewButton(answer.label, func() { ask.Hide(); answer.action() })
		if i == len(answers)-1 {
			button.Importance = widget.HighImportance
		}
		buttons = append(buttons, button)
	}
	ask.SetButtons(buttons)
	w.present(ask, 600, 200)
}
