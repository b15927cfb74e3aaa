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
)

// askScoringFile lets the user choose among scoring files that each hold work. None is changed or removed.
func (d *desk) askScoringFile() {
	question, asked := errors.AsType[*app.RivalFilesError](d.study.SaveStatus().Problem)
	if !asked {
		return
	}
	rows := container.NewVBox(paragraph(tr("Each of these files holds work on this recording that the others lack. The one that you choose opens from now on; the others are kept, and can be imported.")))
	ask := dialog.NewCustom(tr("Which scoring?"), tr("Cancel"), container.NewVScroll(rows), d.window)
	for _, rival := range question.Rivals {
		open := widget.NewButton(tr("Open this one"), func() {
			ask.Hide()
			d.reopen(rival.Path)
		})
		about := trf("%d decisions, last changed %s", rival.Decisions, rival.Changed.Format("2006-01-02 15:04"))
		path := &widget.Label{Text: rival.Path, Wrapping: fyne.TextWrapBreak}
		rows.Add(widget.NewSeparator())
		rows.Add(container.NewBorder(nil, nil, nil, container.NewCenter(open), container.NewVBox(heading(about), path)))
	}
	d.window.present(ask, 720, 400)
}

// reopen opens a read-only study again, as it was launched, with a scoring file if one is named.
func (d *desk) reopen(scoringFile string) {
	launch := d.window.launch
	launch.ScoringFile = cmp.Or(scoringFile, launch.ScoringFile)
	d.window.open(launch)
}

func (d *desk) readOnlyNotice(problem error) notice {
	text, again := tr("This study is open in another window, so this one is read-only."), noticeButton{tr("Try again"), func() { d.reopen("") }}
	if _, undecided := errors.AsType[*app.RivalFilesError](problem); undecided {
		text, again = tr("Several scoring files hold work on this recording. Nothing can be scored until you choose."), noticeButton{tr("Choose…"), d.askScoringFile}
	} else if errors.Is(problem, store.ErrBusy) {
		text = tr("Another program is using the scoring file, so its marks are not shown and nothing can be scored yet.")
	}
	return notice{text: text, lasting: true, buttons: []noticeButton{again}}
}
