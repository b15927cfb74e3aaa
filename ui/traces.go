package ui

import (
	"image"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/recording"
	"huso/viewer"
)

// stretch is a span of one lane.
type stretch struct {
	recording.Span
	lane int
}

// highlights are drawn over the page by objects of their own, so they repaint no trace.
type highlights struct {
	mark    int64    // the selected mark's ID
	ruler   *stretch // the measured selection
	reading string
	epoch   recording.Span // the epoch that a key would score, on a page of several
}

// traceView shows a page and turns the mouse into callbacks. It knows no study.
type traceView struct {
	widget.BaseWidget

	Page, NextPage func() viewer.Page
	Editable       func() int // how many lanes, from the top
	Measuring      func() bool
	OnError        func(error)
	OnSelect       func(mark *annotations.Mark, at time.Duration) // mark is nil for empty space
	OnLane         func(lane int)
	OnCreate       func(stretch)
	OnMove         func(mark *annotations.Mark, to recording.Span)
	OnMeasure      func(s stretch, final bool)
	OnMenu         func(mark *annotations.Mark, lane int, at time.Duration, where fyne.Position)
	OnWheel        func(lane int, forward bool) // lane is −1 over the traces
	highlights     highlights

	pages                *pager
	picture              *picture
	selection, band, tab *canvas.Rectangle
	readingBack          *canvas.Rectangle
	reading              *canvas.Text
	gesture              *gesture
	hovered              viewer.Part
	wheel                float32
}

func newTraceView(pages *pager) *traceView {
	v := &traceView{
		pages: pages, selection: &canvas.Rectangle{StrokeWidth: 1.5}, band: &canvas.Rectangle{}, tab: &canvas.Rectangle{},
		readingBack: &canvas.Rectangle{}, reading: &canvas.Text{TextSize: 12},
	}
	v.picture = newPicture(func(size image.Point, scale float64) image.Image {
		img, err := v.pages.draw(picturing{v.Page(), palette(), size, scale})
		v.pages.prepare(picturing{v.NextPage(), palette(), size, scale})
		v.OnError(err)
		v.showHighlights()
		return img
	})
	v.ExtendBaseWidget(v)
	return v
}

func (v *traceView) CreateRenderer() fyne.WidgetRenderer {
	return &renderer{
		objects: []fyne.CanvasObject{v.picture.raster, v.tab, v.selection, v.band, v.readingBack, v.reading},
		layout:  v.picture.resize, refresh: v.picture.redraw, minSize: func() fyne.Size { return fyne.NewSize(360, 200) },
	}
}

// layout leaves out the lanes that only show something, so the mouse finds nothing in them.
func (v *traceView) layout() viewer.Layout {
	l := v.pages.shown.Layout
	l.Lanes = l.Lanes[:min(len(l.Lanes), v.Editable())]
	return l
}

// rows returns the rows that a lane's waves take, or the whole plot for no lane.
func (v *traceView) rows(lane int) (top, bottom int) {
	l := v.layout()
	if lane < 0 || lane >= len(l.Lanes) {
		return l.Plot.Min.Y, l.Plot.Max.Y
	}
	box := l.Lanes[lane]
	return box.Middle() - box.Height/2, box.Middle() + box.Height/2
}

func (v *traceView) showHighlights() {
	l, h, accent := v.layout(), v.highlights, palette().Accent
	v.selection.StrokeColor, v.selection.FillColor = accent, translucent(accent, 16)
	v.band.FillColor, v.tab.FillColor = translucent(accent, 48), translucent(accent, 44)
	selected := false
	for _, box := range l.Marks {
		if box.Mark.ID == h.mark && h.mark != 0 {
			top, _ := v.rows(box.Lane)
			selected = true
			v.picture.place(v.selection, image.Rect(box.Line.Min.X, top, box.Line.Max.X, box.Line.Max.Y).Inset(-int(2*l.Scale)))
		}
	}
	setVisible(v.selection, selected)
	if setVisible(v.tab, h.epoch.Length() > 0); h.epoch.Length() > 0 {
		v.picture.place(v.tab, l.Band(h.epoch, 0, l.Plot.Min.Y))
	}
	band := h.ruler
	if v.gesture != nil && v.gesture.result != nil {
		band = v.gesture.result
	}
	banded := band != nil && band.Overlaps(l.Span)
	setVisible(v.band, banded)
	setVisible(v.reading, banded && h.reading != "")
	setVisible(v.readingBack, banded && h.reading != "")
	if banded {
		top, bottom := v.rows(band.lane)
		v.picture.place(v.band, l.Band(band.Span, top, bottom))
		v.showReading(h.reading)
	}
}

func (v *traceView) showReading(text string) {
	v.reading.Text, v.reading.Color, v.readingBack.FillColor = text, palette().Paper, palette().Accent
	size := v.reading.MinSize().AddWidthHeight(12, 4)
	at := fyne.NewPos(min(v.band.Position().X, v.Size().Width-size.Width), max(0, v.band.Position().Y-size.Height))
	v.readingBack.Move(at)
	v.readingBack.Resize(size)
	v.reading.Move(at.AddXY(6, 2))
	v.reading.Refresh()
}
