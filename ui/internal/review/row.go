package review

import (
	"fmt"
	"image/color"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/ui/internal/look"
	"huso/viewer"
)

// Row is one line of the queue.
type Row struct {
	Clock, What string
	State       annotations.State
	Confidence  annotations.Measure
	Tint        color.RGBA
	Broken      bool
}

const (
	rowHeight = 20
	rowText   = 12
)

// rowView handles its own clicks, so the list never takes the keyboard.
type rowView struct {
	widget.BaseWidget
	onTapped func(index int)

	index    int
	row      Row
	selected bool

	back, chip         *canvas.Rectangle
	clock, what, state *canvas.Text
}

func newRowView(onTapped func(int)) *rowView {
	r := &rowView{
		onTapped: onTapped,
		back:     &canvas.Rectangle{},
		chip:     &canvas.Rectangle{},
		clock: &canvas.Text{
			TextSize: rowText,
		},
		what:  &canvas.Text{TextSize: rowText},
		state: &canvas.Text{TextSize: rowText, Alignment: fyne.TextAlignTrailing},
	}
	r.ExtendBaseWidget(r)
	return r
}

func (r *rowView) show(index int, row Row, selected bool) {
	r.index = index
	if row != r.row || selected != r.selected {
		r.row, r.selected = row, selected
		r.Refresh()
	}
}

func (r *rowView) Tapped(*fyne.PointEvent) { r.onTapped(r.index) }

const whatLeft, rightMargin = 68, 12

func (r *rowView) update() {
	p, row := look.Palette(), r.row
	r.back.FillColor = viewer.Mix(p.Margin, p.Accent, 0.22)
	r.chip.FillColor = row.Tint
	look.SetVisible(r.back, r.selected)
	r.clock.Text, r.clock.Color, r.what.Color = row.Clock, p.Faint, p.Text
	r.state.Text = viewer.StateName(row.State)
	r.state.Color = p.OfState(row.State)
	if row.State == annotations.Candidate && row.Confidence.Known {
		r.state.Text = fmt.Sprintf("%.2f", row.Confidence.Value)
	}
	r.what.Text, r.what.TextSize = row.What, rowText
	if row.Broken {
		r.what.Text, r.what.Color = "! "+row.What, p.Second
	}
	room := r.Size().Width - whatLeft - rightMargin - 4 - r.state.MinSize().Width
	for r.what.MinSize().Width > room && r.what.TextSize > 9 {
		r.what.TextSize--
	}
	for r.what.MinSize().Width > room && len(r.what.Text) > 8 {
		r.what.Text = viewer.OneLine(r.what.Text, utf8.RuneCountInString(r.what.Text)-2)
	}
	r.what.Move(fyne.NewPos(whatLeft, 2+0.7*(rowText-r.what.TextSize)))
	canvas.Refresh(r.back)
	canvas.Refresh(r.chip)
}

func (r *rowView) CreateRenderer() fyne.WidgetRenderer {
	return &look.Renderer{
		Parts: []fyne.CanvasObject{r.back, r.chip, r.clock, r.what, r.state}, Update: r.update,
		Least: func() fyne.Size { return fyne.NewSize(240, rowHeight) },
		Arrange: func(size fyne.Size) {
			r.back.Resize(size)
			r.chip.Move(fyne.NewPos(2, 3))
			r.chip.Resize(fyne.NewSize(4, rowHeight-6))
			r.clock.Move(fyne.NewPos(11, 2))
			r.state.Move(fyne.NewPos(size.Width-rightMargin, 2))
			r.update()
		},
	}
}
