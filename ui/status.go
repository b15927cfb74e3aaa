package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// statusBar says whether the work is saved, how far the review is, and one remark or the main keys.
type statusBar struct {
	content                 fyne.CanvasObject
	saved, progress, remark *look.Caption
	hint, said              string
}

func newStatusBar() *statusBar {
	s := &statusBar{saved: look.NewCaption("", look.Faint).Fixed(104), progress: look.NewCaption("", look.Plain).Fixed(290), remark: look.NewCaption("", look.Faint).Fixed(10)}
	s.content = container.NewBorder(nil, nil, container.NewHBox(s.saved, s.progress), nil, s.remark)
	return s
}

func (s *statusBar) say(text string) {
	if s.said = text; text == "" {
		s.remark.Set(s.hint, look.Faint)
	} else {
		s.remark.Set(text, look.Accent)
	}
}

func (d *room) showSaveStatus() {
	status, keys := d.Study.SaveStatus(), d.window.keys
	d.status.hint = i18n.Tf("%s %s %s %s %s score · %s take the suggestion · %s next candidate · %s accept · %s reject · %s keys",
		keys.first("score-w"), keys.first("score-n1"), keys.first("score-n2"), keys.first("score-n3"), keys.first("score-r"),
		keys.first("take"), keys.first("next-candidate"), keys.first("accept"), keys.first("reject"), keys.first("keys"))
	d.status.say(d.status.said)
	elsewhere := noticeButton{i18n.T("Save elsewhere…"), d.saveElsewhere}
	switch {
	case status.ReadOnly:
		d.status.saved.Set(i18n.T("Read-only"), look.Alarm)
		d.notices.show("saving", d.readOnlyNotice(status.Problem))
	case status.Problem != nil:
		d.status.saved.Set(i18n.T("NOT SAVED"), look.Alarm)
		d.notices.show("saving", notice{
			text: i18n.Tf("Your work is in memory only: %s.", words.SavingProblem(status.Problem)), alarm: true, lasting: true, buttons: []noticeButton{elsewhere},
		})
	case status.Pending:
		d.status.saved.Set(i18n.T("Saving…"), look.Faint)
	default:
		d.status.saved.Set(i18n.T("Saved"), look.Faint)
		if d.notices.hide("saving"); status.Relocated {
			d.notices.showOnce("relocated", notice{text: i18n.Tf("The scoring is not saved beside the recording but in %s", status.Path)})
		}
	}
}
