package traces

import (
	"image"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// gesture is a press of the mouse that may become a drag.
type gesture struct {
	from    image.Point
	box     viewer.MarkBox
	part    viewer.Part
	measure bool
	result  *viewer.Stretch
}

func (v *View) MouseDown(event *desktop.MouseEvent) {
	if event.Button != desktop.MouseButtonPrimary {
		return
	}
	g := &gesture{from: v.image.Pixel(event.Position), measure: v.Measuring() || event.Modifier&fyne.KeyModifierShift != 0}
	g.box, g.part = v.Layout().Hit(g.from)
	v.gesture = g
}

func (v *View) MouseUp(*desktop.MouseEvent) {}

func (v *View) Tapped(event *fyne.PointEvent) {
	v.gesture = nil
	l, at := v.Layout(), v.image.Pixel(event.Position)
	if at.X < l.Plot.Min.X {
		v.OnLane(l.LaneAt(at.Y))
		return
	}
	box, _ := l.Hit(at)
	v.OnSelect(box.Mark, l.Time(float64(at.X)))
}

func (v *View) TappedSecondary(event *fyne.PointEvent) {
	l, at := v.Layout(), v.image.Pixel(event.Position)
	box, _ := l.Hit(at)
	v.OnMenu(box.Mark, l.LaneAt(at.Y), max(l.Span.Start, l.Time(float64(at.X))), event.AbsolutePosition)
}

func (v *View) Dragged(event *fyne.DragEvent) {
	g, l := v.gesture, v.Layout()
	if g == nil || g.from.X < l.Plot.Min.X {
		return
	}
	x := max(l.Plot.Min.X, min(l.Plot.Max.X, v.image.Pixel(event.Position).X))
	if g.result == nil && max(x-g.from.X, g.from.X-x) < int(3*l.Scale) { // a shaky click is no edit
		return
	}
	from, to := l.Time(float64(g.from.X)), l.Time(float64(x))
	result := viewer.Stretch{Span: recording.Span{Start: min(from, to), End: max(from, to)}, Lane: l.LaneAt(g.from.Y)}
	if !g.measure && g.part >= viewer.Body {
		result = viewer.Stretch{Span: dragged(g.box.Mark.Span(), g.part, to-from), Lane: g.box.Lane}
	}
	g.result = &result
	if v.Highlights.Reading = i18n.Tf("%.2f s", result.Length().Seconds()); g.measure && result.Lane >= 0 {
		v.OnMeasure(result, false)
	}
	v.showHighlights()
}

func dragged(span recording.Span, part viewer.Part, by time.Duration) recording.Span {
	switch part {
	case viewer.StartEdge:
		span.Start = min(span.Start+by, span.End-viewer.ShortestMark)
	case viewer.EndEdge:
		span.End = max(span.End+by, span.Start+viewer.ShortestMark)
	default:
		span.Start, span.End = span.Start+by, span.End+by
	}
	return span
}

func (v *View) DragEnd() {
	g := v.gesture
	v.gesture, v.Highlights.Reading = nil, ""
	switch {
	case g == nil:
	case g.result == nil:
		v.OnSelect(g.box.Mark, v.Layout().Time(float64(g.from.X)))
	case g.measure && g.result.Lane >= 0:
		v.OnMeasure(*g.result, true)
	case g.measure:
	case g.part >= viewer.Body:
		v.OnMove(g.box.Mark, g.result.Span)
	case g.result.Length() >= viewer.ShortestMark:
		v.OnCreate(*g.result)
	}
	v.showHighlights()
}

func (v *View) MouseIn(*desktop.MouseEvent) {}

func (v *View) MouseMoved(event *desktop.MouseEvent) {
	_, v.hovered = v.Layout().Hit(v.image.Pixel(event.Position))
}

func (v *View) MouseOut() { v.hovered = viewer.Nothing }

func (v *View) Cursor() desktop.Cursor {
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
func (v *View) Scrolled(event *fyne.ScrollEvent) {
	const notch = 10
	if v.wheel += event.Scrolled.DY + event.Scrolled.DX; max(v.wheel, -v.wheel) < notch {
		return
	}
	lane, at := -1, v.image.Pixel(event.Position)
	if at.X < v.Layout().Plot.Min.X {
		lane = v.Layout().LaneAt(at.Y)
	}
	forward := v.wheel < 0
	v.wheel = 0
	v.OnWheel(lane, forward)
}
