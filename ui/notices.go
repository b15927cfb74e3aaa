package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/viewer"
)

func (d *desk) showReadError(err error) {
	if err != nil {
		d.notices.show("reading", notice{text: trf("The signals cannot be shown; the scoring is not affected. %v", errorText(err)), alarm: true})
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
	d.notices.show(id, notice{text: sentence(messageText(warnings[0])), buttons: []noticeButton{{label, func() {
		d.window.showText(tr("Warnings"), bulleted(warnings))
	}}}})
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
