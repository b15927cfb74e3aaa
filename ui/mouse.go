package ui

import (
	"image"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"huso/recording"
	"huso/viewer"
)

// gesture is a press of the mouse that may become a drag.
type gesture struct {
	from    image.Point
	box     viewer.MarkBox
	part    viewer.Part
	measure bool
	result  *stretch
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
