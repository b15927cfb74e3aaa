package traces

import (
	"fmt"
	"image"
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"huso/recording"
	"huso/viewer"
)

// gesture is a press of the mouse that may become a drag. It is anchored in time, since the page may scroll under it.
type gesture struct {
	from    image.Point
	anchor  time.Duration
	x       int // where the pointer is now
	box     viewer.MarkBox
	part    viewer.Part
	measure bool
	result  *viewer.Stretch
	ticking bool
}

func (v *View) MouseDown(event *desktop.MouseEvent) {
	if event.Button != desktop.MouseButtonPrimary {
		return
	}
	g := &gesture{from: v.image.Pixel(event.Position), measure: v.Measuring() || event.Modifier&fyne.KeyModifierShift != 0}
	g.box, g.part = v.Layout().Hit(g.from)
	g.anchor = v.Layout().Time(float64(g.from.X))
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
	if theirs := l.HitOverlaid(at); theirs != nil {
		v.OnTheirs(theirs)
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

// Dragged is part of fyne.Draggable.
func (v *View) Dragged(event *fyne.DragEvent) {
	if g := v.gesture; g != nil && g.from.X >= v.Layout().Plot.Min.X {
		g.x = v.image.Pixel(event.Position).X
		v.scrollAtEdge(g)
		v.follow(g)
	}
}

// scrollAtEdge moves the page on for as long as the pointer is held at its edge or beyond.
func (v *View) scrollAtEdge(g *gesture) {
	const step, pause = 15, 100 * time.Millisecond // a fifteenth of the page, ten times a second
	l := v.Layout()
	by, edge := l.Span.Length()/step, int(2*l.Scale)
	if g.x < l.Plot.Min.X {
		by = -by
	}
	if g.ticking || g.x >= l.Plot.Min.X && g.x < l.Plot.Max.X-edge {
		return
	}
	g.ticking = true
	v.OnScroll(by)
	time.AfterFunc(pause, func() {
		v.dispatch(func() {
			g.ticking = false
			if v.gesture == g {
				v.scrollAtEdge(g)
				v.follow(g)
			}
		})
	})
}

func (v *View) follow(g *gesture) {
	l := v.Layout()
	to := l.Time(float64(max(l.Plot.Min.X, min(l.Plot.Max.X, g.x))))
	if g.result == nil && math.Abs(l.X(to)-l.X(g.anchor)) < 3*l.Scale { // a shaky click is no edit
		return
	}
	result := viewer.Stretch{Span: recording.Span{Start: min(g.anchor, to), End: max(g.anchor, to)}, Lane: l.LaneAt(g.from.Y)}
	name := v.Drawing(result.Lane)
	if !g.measure && g.part >= viewer.Body {
		result = viewer.Stretch{Span: dragged(g.box.Mark.Span(), g.part, to-g.anchor), Lane: g.box.Lane}
		name = viewer.TypeName(g.box.Mark.Type)
	}
	g.result = &result
	v.preview = fmt.Sprintf("%s, %.1f s", name, result.Length().Seconds())
	if g.measure && result.Lane >= 0 {
		v.preview = v.OnMeasure(result, false)
	}
	v.showHighlights()
}

// Cancel ends a drag without effect, and reports whether there was one.
func (v *View) Cancel() bool {
	dragging := v.gesture != nil && v.gesture.result != nil
	v.gesture = nil
	v.showHighlights()
	return dragging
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
	v.gesture = nil
	switch {
	case g == nil:
	case g.result == nil:
		v.OnSelect(g.box.Mark, g.anchor)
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
	at := v.image.Pixel(event.Position)
	if _, v.hovered = v.Layout().Hit(at); v.Layout().HitOverlaid(at) != nil {
		v.hovered = viewer.Body
	}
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
	v.wheel += event.Scrolled.DY + event.Scrolled.DX
	if max(v.wheel, -v.wheel) < notch {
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
