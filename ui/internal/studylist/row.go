package studylist

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"huso/app/studies"
	"huso/ui/internal/look"
	"huso/viewer"
)

// columns gives each object its column's share of the width.
type columns struct{}

func (columns) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var whole, left float32
	for _, column := range studies.Columns {
		whole += column.Width
	}
	for i, object := range objects {
		width := size.Width * studies.Columns[i].Width / whole
		object.Move(fyne.NewPos(left, 0))
		object.Resize(fyne.NewSize(width, size.Height))
		left += width
	}
}

func (columns) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(600, max(24, objects[0].MinSize().Height))
}

// rowView handles its own clicks, so the list never takes the keyboard.
type rowView struct {
	widget.BaseWidget
	name     string
	onTapped func(name string)
	back     *canvas.Rectangle
	cells    []*look.Caption
}

func newRowView(onTapped func(string)) *rowView {
	r := &rowView{onTapped: onTapped, back: &canvas.Rectangle{}}
	for range studies.Columns {
		r.cells = append(r.cells, look.NewCaption("", look.Plain).Fixed(20))
	}
	r.ExtendBaseWidget(r)
	return r
}

func (r *rowView) show(row studies.Row, selected bool) {
	r.name = row.Recording
	r.back.FillColor = viewer.Mix(look.Palette().Margin, look.Palette().Accent, 0.22)
	look.SetVisible(r.back, selected)
	r.back.Refresh()
	for i, column := range studies.Columns {
		r.cells[i].Set(column.Cell(row), toneOf(row, len(studies.Columns)-i))
	}
}

// toneOf takes a column's place from the end, where the status, the index and the checks stand.
func toneOf(row studies.Row, fromTheEnd int) look.Tone {
	const checks, index, status = 1, 2, 3
	finished := row.Status == studies.Signed || row.Status == studies.Reviewed
	switch {
	case fromTheEnd == checks, fromTheEnd == status && row.Status == studies.Unreadable:
		return look.Alarm
	case fromTheEnd == status && finished:
		return look.Accent
	case fromTheEnd == index && !finished, row.Status == "":
		return look.Faint
	}
	return look.Plain
}

func (r *rowView) Tapped(*fyne.PointEvent) { r.onTapped(r.name) }

func (r *rowView) Cursor() desktop.Cursor { return desktop.PointerCursor }

func (r *rowView) CreateRenderer() fyne.WidgetRenderer {
	line := container.New(columns{})
	for _, cell := range r.cells {
		line.Add(cell)
	}
	return widget.NewSimpleRenderer(container.NewStack(r.back, line))
}
