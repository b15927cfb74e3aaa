package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

func (d *room) showReadError(err error) {
	if err != nil {
		d.notices.show("reading", notice{text: i18n.Tf("The signals cannot be shown; the scoring is not affected. %v", words.Error(err)), alarm: true})
	} else {
		d.notices.hide("reading")
	}
}

func (d *room) showWarnings() {
	d.Warnings = slices.Clone(d.Study.Recording.Warnings)
	d.warn("recording", d.Warnings)
}

// warn shows the first of some warnings in a bar, and the others on request.
func (d *room) warn(id string, warnings []string) {
	if len(warnings) == 0 {
		d.notices.hide(id)
		return
	}
	label := i18n.T("Details…")
	if len(warnings) > 1 {
		label = i18n.Tf("All %d warnings…", len(warnings))
	}
	d.notices.show(id, notice{text: words.Sentence(words.Message(warnings[0])), buttons: []noticeButton{{label, func() {
		d.window.showText(i18n.T("Warnings"), words.Bulleted(warnings))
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
		buttons.Add(look.IconButton(theme.CancelIcon(), func() { n.hide(id) }))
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
		if back.FillColor = viewer.Mix(look.Palette().Margin, look.Palette().Second, 0.16); b.alarm {
			back.FillColor = viewer.Mix(look.Palette().Margin, look.Palette().Expert, 0.25)
		}
		stack.Refresh()
	}
	refresh()
	return &look.Renderer{Parts: []fyne.CanvasObject{stack}, Arrange: stack.Resize, Least: stack.MinSize, Update: refresh}
}
