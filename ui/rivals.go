package ui

import (
	"cmp"
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"huso/annotations/store"
	"huso/app"
	"huso/internal/i18n"
	"huso/ui/internal/look"
)

// askScoringFile lets the user choose among scoring files that each hold work. None is changed or removed.
func (d *room) askScoringFile() {
	question, asked := errors.AsType[*app.RivalFilesError](d.Study.SaveStatus().Problem)
	if !asked {
		return
	}
	rows := container.NewVBox(look.Paragraph(i18n.T("Each of these files holds work on this recording that the others lack. The one that you choose opens from now on; the others are kept, and can be imported.")))
	ask := dialog.NewCustom(i18n.T("Which scoring?"), i18n.T("Cancel"), container.NewVScroll(rows), d.window)
	for _, rival := range question.Rivals {
		open := widget.NewButton(i18n.T("Open this one"), func() {
			ask.Hide()
			d.reopen(rival.Path)
		})
		about := i18n.Tf("%d decisions, last changed %s", rival.Decisions, rival.Changed.Format("2006-01-02 15:04"))
		path := &widget.Label{Text: rival.Path, Wrapping: fyne.TextWrapBreak}
		rows.Add(widget.NewSeparator())
		rows.Add(container.NewBorder(nil, nil, nil, container.NewCenter(open), container.NewVBox(look.Heading(about), path)))
	}
	d.window.present(ask, 720, 400)
}

// reopen opens a read-only study again, as it was launched, with a scoring file if one is named.
func (d *room) reopen(scoringFile string) {
	launch := d.window.launch
	launch.ScoringFile = cmp.Or(scoringFile, launch.ScoringFile)
	d.window.open(launch)
}

func (d *room) readOnlyNotice(problem error) notice {
	text, again := i18n.T("This study is open in another window, so this one is read-only."), noticeButton{i18n.T("Try again"), func() { d.reopen("") }}
	if _, undecided := errors.AsType[*app.RivalFilesError](problem); undecided {
		text, again = i18n.T("Several scoring files hold work on this recording. Nothing can be scored until you choose."), noticeButton{i18n.T("Choose…"), d.askScoringFile}
	} else if errors.Is(problem, store.ErrBusy) {
		text = i18n.T("Another program is using the scoring file, so its marks are not shown and nothing can be scored yet.")
	}
	return notice{text: text, lasting: true, buttons: []noticeButton{again}}
}
