package ui

import (
	"image"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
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

	Page       func() viewer.Page
	Editable   func() int // how many lanes, from the top
	Measuring  func() bool
	OnError    func(error)
	OnSelect   func(mark *annotations.Mark, at time.Duration) // mark is nil for empty space
	OnLane     func(lane int)
	OnCreate   func(stretch)
	OnMove     func(mark *annotations.Mark, to recording.Span)
	OnMeasure  func(s stretch, final bool)
	OnMenu     func(mark *annotations.Mark, lane int, at time.Duration, where fyne.Position)
	OnWheel    func(lane int, forward bool) // lane is −1 over the traces
	highlights highlights

	pages                *viewer.Renderer
	picture              *picture
	selection, band, tab *canvas.Rectangle
	readingBack          *canvas.Rectangle
	reading              *canvas.Text
	gesture              *gesture
	hovered              viewer.Part
	wheel                float32
}

// gesture is a press of the mouse that may become a drag.
type gesture struct {
	from    image.Point
	box     viewer.MarkBox
	part    viewer.Part
	measure bool
	result  *stretch
}

func newTraceView() *traceView {
	v := &traceView{
		pages: viewer.NewRenderer(fonts()), selection: &canvas.Rectangle{StrokeWidth: 1.5}, band: &canvas.Rectangle{}, tab: &canvas.Rectangle{},
		readingBack: &canvas.Rectangle{}, reading: &canvas.Text{TextSize: 12},
	}
	v.picture = newPicture(func(size image.Point, scale float64) image.Image {
		img, err := v.pages.Draw(v.Page(), palette(), size, scale)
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
	l := v.pages.Layout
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

func (v *traceView) MouseDown(event *desktop.MouseEvent) {
	if event.Button != desktop.MouseButtonPrimary {
		return
	}
	g := &gesture{from: v.picture.pixel(event.Position), measure: v.Measuring() || event.Modifier&fyne.KeyModifierShift != 0}
	g.box, g.part = v.layout().Hit(g.from)
	v.gesture = g
}

func (v *traceView) MouseUp(*desktop.MouseEvent) {}

func (v *traceView) Tapped(event *fyne.PointEvent) {
	v.gesture = nil
	l, at := v.layout(), v.picture.pixel(event.Position)
	if at.X < l.Plot.Min.X {
		v.OnLane(l.LaneAt(at.Y))
		return
	}
	box, _ := l.Hit(at)
	v.OnSelect(box.Mark, l.Time(float64(at.X)))
}

func (v *traceView) TappedSecondary(event *fyne.PointEvent) {
	l, at := v.layout(), v.picture.pixel(event.Position)
	box, _ := l.Hit(at)
	v.OnMenu(box.Mark, l.LaneAt(at.Y), max(l.Span.Start, l.Time(float64(at.X))), event.AbsolutePosition)
}

func (v *traceView) Dragged(event *fyne.DragEvent) {
	g, l := v.gesture, v.layout()
	if g == nil || g.from.X < l.Plot.Min.X {
		return
	}
	x := max(l.Plot.Min.X, min(l.Plot.Max.X, v.picture.pixel(event.Position).X))
	if g.result == nil && max(x-g.from.X, g.from.X-x) < int(3*l.Scale) { // a shaky click is no edit
		return
	}
	from, to := l.Time(float64(g.from.X)), l.Time(float64(x))
	result := stretch{recording.Span{Start: min(from, to), End: max(from, to)}, l.LaneAt(g.from.Y)}
	if !g.measure && g.part >= viewer.Body {
		result = stretch{dragged(g.box.Mark.Span(), g.part, to-from), g.box.Lane}
	}
	g.result = &result
	if v.highlights.reading = trf("%.2f s", result.Length().Seconds()); g.measure && result.lane >= 0 {
		v.OnMeasure(result, false)
	}
	v.showHighlights()
}

const shortestMark = 50 * time.Millisecond

func dragged(span recording.Span, part viewer.Part, by time.Duration) recording.Span {
	switch part {
	case viewer.StartEdge:
		span.Start = min(span.Start+by, span.End-shortestMark)
	case viewer.EndEdge:
		span.End = max(span.End+by, span.Start+shortestMark)
	default:
		span.Start, span.End = span.Start+by, span.End+by
	}
	return span
}

func (v *traceView) DragEnd() {
	g := v.gesture
	v.gesture, v.highlights.reading = nil, ""
	switch {
	case g == nil:
	case g.result == nil:
		v.OnSelect(g.box.Mark, v.layout().Time(float64(g.from.X)))
	case g.measure && g.result.lane >= 0:
		v.OnMeasure(*g.result, true)
	case g.measure:
	case g.part >= viewer.Body:
		v.OnMove(g.box.Mark, g.result.Span)
	case g.result.Length() >= shortestMark:
		v.OnCreate(*g.result)
	}
	v.showHighlights()
}

func (v *traceView) MouseIn(*desktop.MouseEvent) {}

func (v *traceView) MouseMoved(event *desktop.MouseEvent) {
	_, v.hovered = v.layout().Hit(v.picture.pixel(event.Position))
}

func (v *traceView) MouseOut() { v.hovered = viewer.Nothing }

func (v *traceView) Cursor() desktop.Cursor {
	switch {
	case v.Measuring():
		return desktop.CrosshairCursor
	case v.hovered >= viewer.StartEdge:
		return desktop.HResizeCursor
	case v.hovered == viewer.Body:
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

// Scrolled gathers a touchpad's many small steps into the notches of a wheel.
func (v *traceView) Scrolled(event *fyne.ScrollEvent) {
	const notch = 10
	if v.wheel += event.Scrolled.DY + event.Scrolled.DX; max(v.wheel, -v.wheel) < notch {
		return
	}
	lane, at := -1, v.picture.pixel(event.Position)
	if at.X < v.layout().Plot.Min.X {
		lane = v.layout().LaneAt(at.Y)
	}
	forward := v.wheel < 0
	v.wheel = 0
	v.OnWheel(lane, forward)
}
