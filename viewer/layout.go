package viewer

import (
	"image"
	"math"
	"slices"
	"time"

	"huso/annotations"
	"huso/recording"
)

// Axis maps time to the columns of a plot.
type Axis struct {
	Plot image.Rectangle
	Span recording.Span
}

// X returns the column of an instant, which may lie outside the plot.
func (a Axis) X(t time.Duration) float64 {
	return float64(a.Plot.Min.X) + float64(t-a.Span.Start)/float64(max(1, a.Span.Length()))*float64(a.Plot.Dx())
}

// Time returns the instant at a column, to the millisecond.
func (a Axis) Time(x float64) time.Duration {
	share := (x - float64(a.Plot.Min.X)) / float64(max(1, a.Plot.Dx()))
	return (a.Span.Start + time.Duration(share*float64(a.Span.Length()))).Round(time.Millisecond)
}

// Band returns the part of the plot's columns that a span covers, between two rows. It is at least a pixel wide.
func (a Axis) Band(span recording.Span, top, bottom int) image.Rectangle {
	column := func(t time.Duration) int {
		return int(math.Round(max(float64(a.Plot.Min.X), min(float64(a.Plot.Max.X), a.X(t)))))
	}
	left := column(span.Start)
	return image.Rect(left, top, max(left+1, column(span.End)), bottom)
}

// LaneBox is where a lane was drawn.
type LaneBox struct {
	Top, Bottom int
	// Height is the pixels that the lane's range spans. A lone channel's lane is
	// far taller, and its waves would be unreadable if they filled it.
	Height int
}

// Middle returns the row of the lane's baseline.
func (b LaneBox) Middle() int { return (b.Top + b.Bottom) / 2 }

// MarkBox is where a mark was drawn.
type MarkBox struct {
	Mark *annotations.Mark
	Line image.Rectangle // the underline
	Lane int             // −1 for the row of marks that belong to no shown channel
}

// Layout says where the last page put everything, in device pixels.
type Layout struct {
	Axis
	Lanes []LaneBox
	Marks []MarkBox
	// Overlaid are other scorers' marks.
	Overlaid []MarkBox
	Scale    float64
}

// LaneAt returns the lane at a row, or −1.
func (l Layout) LaneAt(y int) int {
	for i, box := range l.Lanes {
		if y >= box.Top && y < box.Bottom {
			return i
		}
	}
	return -1
}

// Part is what of a mark the pointer is on.
type Part int

// The parts. Over is the trace above a mark: a click there selects it, but a drag draws a new one.
const (
	Nothing Part = iota
	Over
	Body
	StartEdge
	EndEdge
)

// Hit returns the mark at a point. Edges win over bodies, and shorter marks over longer ones.
func (l Layout) Hit(p image.Point) (MarkBox, Part) {
	var best MarkBox
	bestPart, lane := Nothing, l.LaneAt(p.Y)
	slack := int(5 * l.Scale)
	for _, box := range l.Marks {
		onLine := p.Y >= box.Line.Min.Y-slack && p.Y < box.Line.Max.Y+slack
		if !onLine && (box.Lane != lane || lane < 0) || p.X < box.Line.Min.X-slack || p.X >= box.Line.Max.X+slack {
			continue
		}
		grip, part := min(slack, box.Line.Dx()/3), Over
		switch m := box.Mark; {
		case m.Duration > 0 && p.X <= box.Line.Min.X+grip && m.Onset >= l.Span.Start:
			part = StartEdge
		case m.Duration > 0 && p.X >= box.Line.Max.X-grip && m.End() <= l.Span.End:
			part = EndEdge
		case onLine || m.Duration < 3*time.Second:
			part = Body
		}
		if min(part, StartEdge) > min(bestPart, StartEdge) ||
			min(part, StartEdge) == min(bestPart, StartEdge) && box.Line.Dx() < best.Line.Dx() {
			best, bestPart = box, part
		}
	}
	return best, bestPart
}

func (p Page) laneWeight(role recording.Role) float64 {
	switch {
	case slices.Contains(p.Focus, role):
		return 3
	case role == recording.EEG || role == recording.EOG || role == recording.SpO2:
		return 1.6
	case role == recording.Position:
		return 0.6
	}
	return 1
}

func stackLanes(page Page, top, bottom, tallest int) []LaneBox {
	lanes, total := page.Lanes, 0.0
	for _, l := range lanes {
		total += page.laneWeight(l.Source.Role)
	}
	boxes, above := make([]LaneBox, len(lanes)), 0.0
	for i, l := range lanes {
		boxes[i].Top = top + int(above/total*float64(bottom-top))
		above += page.laneWeight(l.Source.Role)
		boxes[i].Bottom = top + int(above/total*float64(bottom-top))
		// The same for like lanes, however the rows round.
		boxes[i].Height = min(tallest, int(page.laneWeight(l.Source.Role)/total*float64(bottom-top)))
	}
	return boxes
}

// HitOverlaid returns the overlaid mark whose line is at a point, unless the line of one's own is as near.
func (l Layout) HitOverlaid(p image.Point) *annotations.Mark {
	for slack := range int(5 * l.Scale) {
		isNear := func(box MarkBox) bool { return p.In(box.Line.Inset(-slack)) }
		if slices.ContainsFunc(l.Marks, isNear) {
			break
		}
		if i := slices.IndexFunc(l.Overlaid, isNear); i >= 0 {
			return l.Overlaid[i].Mark
		}
	}
	return nil
}
