package ui

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/ui/internal/look"
	"huso/viewer"
)

const markRowHeight = 20

// markRow is one line of the review list. It handles its own clicks, so the list never takes the keyboard.
type markRow struct {
	widget.BaseWidget
	onTapped func(*annotations.Mark)
	index    int
	mark     *annotations.Mark
	selected bool
	back     *canvas.Rectangle
	cells    [4]*canvas.Text // time, length and frequency, state, confidence
}

func newMarkRow(onTapped func(*annotations.Mark)) *markRow {
	r := &markRow{onTapped: onTapped, back: &canvas.Rectangle{}}
	for i := range r.cells {
		r.cells[i] = &canvas.Text{TextSize: 12}
	}
	r.ExtendBaseWidget(r)
	return r
}

func (r *markRow) show(m *annotations.Mark, clock string, selected bool) {
	if m == r.mark && selected == r.selected && clock == r.cells[0].Text {
		return
	}
	r.mark, r.selected = m, selected
	size, confidence := fmt.Sprintf("%.1f s", m.Duration.Seconds()), ""
	if m.Frequency.Known {
		size += fmt.Sprintf("  %.1f Hz", m.Frequency.Value)
	}
	if m.Confidence.Known {
		confidence = fmt.Sprintf("%.2f", m.Confidence.Value)
	}
	for i, text := range []string{clock, size, viewer.StateName(m.State), confidence} {
		r.cells[i].Text = text
	}
	r.Refresh()
}

func (r *markRow) Tapped(*fyne.PointEvent) { r.onTapped(r.mark) }

func (r *markRow) CreateRenderer() fyne.WidgetRenderer {
	return &look.Renderer{
		Parts: []fyne.CanvasObject{r.back, r.cells[0], r.cells[1], r.cells[2], r.cells[3]},
		Least: func() fyne.Size { return fyne.NewSize(280, markRowHeight) },
		Arrange: func(size fyne.Size) {
			r.back.Resize(size)
			for i, x := range []float32{6, 70, 178, 260} {
				r.cells[i].Move(fyne.NewPos(x, 2))
			}
		},
		Update: func() {
			if r.mark == nil {
				return
			}
			p := look.Palette()
			r.back.FillColor = viewer.Mix(p.Margin, p.Accent, 0.22)
			look.SetVisible(r.back, r.selected)
			for i, c := range []color.RGBA{p.Text, p.Faint, p.OfState(r.mark.State), p.Text} {
				r.cells[i].Color = c
			}
			canvas.Refresh(r.back)
		},
	}
}
