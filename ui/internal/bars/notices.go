// Package bars holds the strips of text and buttons around the traces.
package bars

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
	"huso/viewer"
)

// Notice is a bar above the traces. It never blocks the keys.
type Notice struct {
	Text    string
	Alarm   bool
	Lasting bool // cannot be dismissed
	Actions []look.Action
}

// Notices are the bars on show, by what they are about.
type Notices struct {
	Content *fyne.Container
	shown   map[string]*noticeBar
	seen    map[string]bool
}

// NewNotices returns an empty stack of bars.
func NewNotices() *Notices {
	return &Notices{Content: container.New(layout.NewCustomPaddedVBoxLayout(1)), shown: map[string]*noticeBar{}, seen: map[string]bool{}}
}

// ShowOnce shows a bar unless it has been shown before.
func (n *Notices) ShowOnce(id string, what Notice) {
	if !n.seen[id] {
		n.Show(id, what)
	}
}

// Show shows a bar, in place of any about the same thing.
func (n *Notices) Show(id string, what Notice) {
	if old := n.shown[id]; old != nil && old.Text == what.Text {
		return
	}
	place := len(n.Content.Objects)
	if old := n.shown[id]; old != nil { // its buttons stay under the pointer
		place = slices.Index(n.Content.Objects, fyne.CanvasObject(old))
	}
	n.Hide(id)
	more := look.FlatButton("", n.turn)
	buttons := container.NewHBox(more)
	for _, action := range what.Actions {
		buttons.Add(look.NewButton(action.Label, action.Do))
	}
	if !what.Lasting {
		buttons.Add(look.IconButton(theme.CancelIcon(), func() { n.Hide(id) }))
	}
	bar := &noticeBar{
		Notice: what,
		more:   more,
		row:    container.NewBorder(nil, nil, nil, buttons, look.NewCaption(what.Text, look.Plain).Fixed(40)),
	}
	bar.ExtendBaseWidget(bar)
	n.shown[id], n.seen[id] = bar, true
	n.Content.Objects = slices.Insert(n.Content.Objects, place, fyne.CanvasObject(bar))
	n.fold()
	canvas.Refresh(n.Content)
}

// fold shows the latest bar, and every alarm and lasting one. The others wait behind a button, and leave the room to the traces.
func (n *Notices) fold() {
	waiting, last := 0, len(n.Content.Objects)-1
	for i, object := range n.Content.Objects {
		if bar, ok := object.(*noticeBar); ok {
			look.SetVisible(bar, i == last || bar.Alarm || bar.Lasting)
			if !bar.Visible() {
				waiting++
			}
			look.SetText(bar.more, i18n.Tf("(and %d more)", waiting))
			look.SetVisible(bar.more, i == last && waiting > 0)
		}
	}
	n.Content.Refresh()
}

// turn brings the bar that has waited longest.
func (n *Notices) turn() {
	n.Content.Objects = append(n.Content.Objects[1:], n.Content.Objects[0])
	n.fold()
	canvas.Refresh(n.Content)
}

// Hide takes a bar away.
func (n *Notices) Hide(id string) {
	if bar := n.shown[id]; bar != nil {
		delete(n.shown, id)
		n.Content.Remove(bar)
		n.fold()
		canvas.Refresh(n.Content)
	}
}

type noticeBar struct {
	widget.BaseWidget
	Notice
	row  fyne.CanvasObject
	more *look.Button
}

func (b *noticeBar) CreateRenderer() fyne.WidgetRenderer {
	back := &canvas.Rectangle{}
	stack := container.NewStack(back, b.row)
	refresh := func() {
		p := look.Palette()
		back.FillColor = viewer.Mix(p.Margin, p.Second, 0.16)
		if b.Alarm {
			back.FillColor = viewer.Mix(p.Margin, p.Expert, 0.25)
		}
		stack.Refresh()
	}
	refresh()
	return &look.Renderer{Parts: []fyne.CanvasObject{stack}, Arrange: stack.Resize, Least: stack.MinSize, Update: refresh}
}
