package ui

import (
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"huso/annotations/store"
)

// statusBar says whether the work is saved, how far the review is, and one remark or the main keys.
type statusBar struct {
	content                 fyne.CanvasObject
	saved, progress, remark *caption
	hint, said              string
}

func newStatusBar() *statusBar {
	s := &statusBar{saved: newCaption("", faintTone).fixed(104), progress: newCaption("", plainTone).fixed(290), remark: newCaption("", faintTone).fixed(10)}
	s.content = container.NewBorder(nil, nil, container.NewHBox(s.saved, s.progress), nil, s.remark)
	return s
}

func (s *statusBar) say(text string) {
	if s.said = text; text == "" {
		s.remark.set(s.hint, faintTone)
	} else {
		s.remark.set(text, accentTone)
	}
}

func (d *desk) showSaveStatus() {
	status, keys := d.study.SaveStatus(), d.window.keys
	d.status.hint = trf("%s %s %s %s %s score · %s take the suggestion · %s next candidate · %s accept · %s reject · %s keys",
		keys.first("score-w"), keys.first("score-n1"), keys.first("score-n2"), keys.first("score-n3"), keys.first("score-r"),
		keys.first("take"), keys.first("next-candidate"), keys.first("accept"), keys.first("reject"), keys.first("keys"))
	d.status.say(d.status.said)
	elsewhere := noticeButton{tr("Save elsewhere…"), d.saveElsewhere}
	switch {
	case status.ReadOnly:
		d.status.saved.set(tr("Read-only"), alarmTone)
		d.notices.show("saving", d.readOnlyNotice(status.Problem))
	case status.Problem != nil:
		d.status.saved.set(tr("NOT SAVED"), alarmTone)
		d.notices.show("saving", notice{
			text: trf("Your work is in memory only: %s.", savingProblem(status.Problem)), alarm: true, lasting: true, buttons: []noticeButton{elsewhere},
		})
	case status.Pending:
		d.status.saved.set(tr("Saving…"), faintTone)
	default:
		d.status.saved.set(tr("Saved"), faintTone)
		if d.notices.hide("saving"); status.Relocated {
			d.notices.showOnce("relocated", notice{text: trf("The scoring is not saved beside the recording but in %s", status.Path)})
		}
	}
}

func savingProblem(err error) string {
	if errors.Is(err, store.ErrDamaged) {
		return tr("the scoring file is damaged, and is left as it is")
	}
	return errorText(err)
}
