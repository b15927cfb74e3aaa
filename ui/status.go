package ui

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/annotations/store"
	"huso/app/cli"
	"huso/viewer"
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
	d.status.hint = trf("%s %s %s %s %s score · %s next candidate · %s accept · %s reject · %s keys",
		keys.first("score-w"), keys.first("score-n1"), keys.first("score-n2"), keys.first("score-n3"), keys.first("score-r"),
		keys.first("next-candidate"), keys.first("accept"), keys.first("reject"), keys.first("keys"))
	d.status.say(d.status.said)
	elsewhere := noticeButton{tr("Save elsewhere…"), d.saveElsewhere}
	switch {
	case status.ReadOnly:
		d.status.saved.set(tr("Read-only"), alarmTone)
		d.notices.show("saving", notice{
			text: tr("This study is open in another window, so this one is read-only."), lasting: true,
			buttons: []noticeButton{{tr("Try again"), func() { d.window.open(cli.Launch{Path: d.study.Recording.Path}) }}},
		})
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
	return err.Error()
}

func (d *desk) showReadError(err error) {
	if err != nil {
		d.notices.show("reading", notice{text: trf("The signals cannot be shown; the scoring is not affected. %v", err), alarm: true})
	} else {
		d.notices.hide("reading")
	}
}

func (d *desk) showWarnings() {
	d.warnings = slices.Clone(d.study.Recording.Warnings)
	d.warn("recording", d.warnings)
}

// warn shows the first of some warnings in a bar, and the others on request.
func (d *desk) warn(id string, warnings []string) {
	if len(warnings) == 0 {
		d.notices.hide(id)
		return
	}
	label := tr("Details…")
	if len(warnings) > 1 {
		label = trf("All %d warnings…", len(warnings))
	}
	d.notices.show(id, notice{text: sentence(warnings[0]), buttons: []noticeButton{{label, func() {
		d.window.showText(tr("Warnings"), "• "+strings.Join(warnings, "\n• "))
	}}}})
}

func sentence(text string) string {
	runes := []rune(text)
	return strings.ToUpper(string(runes[:1])) + string(runes[1:])
}

// notice is a bar above the traces. It never blocks the keys.
type notice struct {
	text    string
	alarm   bool
	lasting bool // cannot be dismissed
	buttons []noticeButton
}

type noticeButton struct {
	label  string
	action func()
}

// notices are the bars on show, by what they are about.
type notices struct {
	content *fyne.Container
	shown   map[string]*noticeBar
	seen    map[string]bool
}

func newNotices() *notices {
	return &notices{content: container.New(layout.NewCustomPaddedVBoxLayout(1)), shown: map[string]*noticeBar{}, seen: map[string]bool{}}
}

func (n *notices) showOnce(id string, what notice) {
	if !n.seen[id] {
		n.show(id, what)
	}
}

func (n *notices) show(id string, what notice) {
	if old := n.shown[id]; old != nil && old.text == what.text {
		return
	}
	n.hide(id)
	buttons := container.NewHBox()
	for _, b := range what.buttons {
		buttons.Add(widget.NewButton(b.label, b.action))
	}
	if !what.lasting {
		buttons.Add(iconButton(theme.CancelIcon(), func() { n.hide(id) }))
	}
	bar := &noticeBar{notice: what, row: container.NewBorder(nil, nil, nil, buttons, &widget.Label{Text: what.text, Truncation: fyne.TextTruncateEllipsis})}
	bar.ExtendBaseWidget(bar)
	n.shown[id], n.seen[id] = bar, true
	n.content.Add(bar)
	canvas.Refresh(n.content)
}

func (n *notices) hide(id string) {
	if bar := n.shown[id]; bar != nil {
		delete(n.shown, id)
		n.content.Remove(bar)
		canvas.Refresh(n.content)
	}
}

type noticeBar struct {
	widget.BaseWidget
	notice
	row fyne.CanvasObject
}

func (b *noticeBar) CreateRenderer() fyne.WidgetRenderer {
	back := &canvas.Rectangle{}
	stack := container.NewStack(back, b.row)
	refresh := func() {
		if back.FillColor = viewer.Mix(palette().Margin, palette().Second, 0.16); b.alarm {
			back.FillColor = viewer.Mix(palette().Margin, palette().Expert, 0.25)
		}
		stack.Refresh()
	}
	refresh()
	return &renderer{objects: []fyne.CanvasObject{stack}, layout: stack.Resize, minSize: stack.MinSize, refresh: refresh}
}
