package desk

import (
	"slices"
	"time"

	"huso/recording"
)

var PageLengths = []time.Duration{
	5 * time.Second, 10 * time.Second, 15 * time.Second, 20 * time.Second, 30 * time.Second, time.Minute, 2 * time.Minute, 5 * time.Minute, 10 * time.Minute,
}

func (d *Desk) Span() recording.Span {
	return recording.Span{Start: d.Position, End: d.Position + d.Length}
}

// Aligned returns the start of the page that holds t.
func (d *Desk) Aligned(t time.Duration) time.Duration {
	origin := d.Study.Grid().Origin
	return origin + max(0, t-origin).Truncate(d.Length)
}

// Place puts the page's start at t, within the recording, and keeps the current epoch on the page.
func (d *Desk) Place(t time.Duration) {
	grid := d.Study.Grid()
	d.Position = max(grid.Origin, min(t, d.Aligned(grid.Duration-1)))
	if d.Length <= grid.Epoch {
		d.Epoch = grid.Index(d.Span().Middle())
	} else if !d.Span().Contains(grid.Span(d.Epoch).Middle()) {
		d.Epoch = grid.Index(d.Position + grid.Epoch/2)
	}
}

func (d *Desk) GoTo(t time.Duration) {
	d.Place(t)
	// A and X act on the selection, which must never be out of sight.
	if m := d.SelectedMark(); m != nil && !m.Span().Widen(1).Overlaps(d.Span()) {
		d.Selected = 0
	}
	if d.Ruler != nil && !d.Ruler.Overlaps(d.Span()) {
		d.Ruler = nil
	}
	d.Say("")
	d.OnMoved()
	d.Refresh()
}

// Turn goes to the next or previous whole page.
func (d *Desk) Turn(pages int) {
	start := d.Aligned(d.Position)
	if pages > 0 || start == d.Position {
		start += time.Duration(pages) * d.Length
	}
	d.GoTo(start)
}

func (d *Desk) Slide(direction int) { d.GoTo(d.Position + time.Duration(direction)*d.Length/6) }

func (d *Desk) GoToEpoch(i int) {
	grid := d.Study.Grid()
	d.Epoch = max(0, min(i, grid.Count()-1))
	if start := grid.Span(d.Epoch).Start; d.Length <= grid.Epoch {
		d.GoTo(start)
	} else {
		d.GoTo(d.Aligned(start))
	}
}

// Reveal turns to a span if it is not wholly in view: to its page, or to centre it if it crosses a page's edge.
func (d *Desk) Reveal(span recording.Span) {
	start := d.Position
	if span.Start < start || span.End > start+d.Length || span.Start == start+d.Length {
		if start = d.Aligned(span.Start); span.End > start+d.Length && span.Length() < d.Length {
			start = (span.Middle() - d.Length/2).Round(time.Second)
		}
	}
	d.Epoch = d.Study.Grid().Index(span.Start)
	d.GoTo(start)
}

func (d *Desk) SetPageLength(length time.Duration) {
	focus := recording.Span{Start: max(d.Position, d.Study.Grid().Span(d.Epoch).Start)}
	if focus.End = focus.Start + 1; d.SelectedMark() != nil {
		focus = d.SelectedMark().Span()
	}
	d.Length = length
	d.Position = d.Aligned(focus.Start)
	d.Reveal(focus)
}

func (d *Desk) StepPageLength(by int) {
	i, _ := slices.BinarySearch(PageLengths, d.Length)
	d.SetPageLength(PageLengths[max(0, min(len(PageLengths)-1, i+by))])
}
