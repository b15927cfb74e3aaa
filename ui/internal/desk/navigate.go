package desk

import (
	"slices"
	"time"

	"huso/annotations"
	"huso/recording"
)

var PageLengths = []time.Duration{
	5 * time.Second,
	10 * time.Second,
	15 * time.Second,
	20 * time.Second,
	30 * time.Second,
	time.Minute,
	2 * time.Minute,
	5 * time.Minute,
	10 * time.Minute,
}

func (d *Desk) Span() recording.Span {
	return recording.Span{Start: d.Position, End: d.Position + d.Length}
}

// aligned returns the start of the page that holds t.
func (d *Desk) aligned(t time.Duration) time.Duration {
	origin := d.Study.Grid().Origin
	return origin + max(0, t-origin).Truncate(d.Length)
}

// place puts the page's start at t, within the recording, and keeps the current epoch on the page.
func (d *Desk) place(t time.Duration) {
	grid := d.Study.Grid()
	d.Position = max(grid.Origin, min(t, d.aligned(grid.Duration-1)))
	if d.Length <= grid.Epoch {
		d.Epoch = grid.Index(d.Span().Middle())
	} else if !d.Span().Contains(grid.Span(d.Epoch).Middle()) {
		d.Epoch = grid.Index(d.Position + grid.Epoch/2)
	}
}

// GoTo starts the page at an instant.
func (d *Desk) GoTo(t time.Duration) {
	d.closeGallery()
	d.place(t)
	d.keepUpperInLower()
	d.following = false
	// A and X act on the selection, which must never be out of sight.
	if m := d.SelectedMark(); m != nil && !d.inSight(m.Span()) {
		d.Selected = 0
	}
	if d.Theirs != nil && !d.inSight(d.Theirs.Span()) {
		d.Theirs = nil
	}
	if d.Ruler != nil && !d.inSight(d.Ruler.Span) {
		d.Ruler = nil
	}
	d.Say("")
	d.OnMoved()
	d.Refresh()
}

// Turn goes to the next or previous whole page.
func (d *Desk) Turn(pages int) {
	start := d.aligned(d.Position)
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
		d.GoTo(d.aligned(start))
	}
}

// Reveal turns to a span if it is not wholly in view: to its page, or to centre it if it crosses a page's edge.
func (d *Desk) Reveal(span recording.Span) {
	if d.Split() && span.Length() > d.Length/3 {
		// A long event is read in the lower pane; the upper shows how it ends.
		if !holds(d.Lower, span.Widen(d.Lower.Length()/6)) {
			d.centreLower(span)
		}
		d.Epoch = d.Study.Grid().Index(span.End)
		d.GoTo((span.End - 3*d.Length/5).Round(time.Second))
		return
	}
	start := d.Position
	if span.Start < start || span.End > start+d.Length || span.Start == start+d.Length {
		start = d.aligned(span.Start)
		if span.End > start+d.Length && span.Length() < d.Length {
			start = (span.Middle() - d.Length/2).Round(time.Second)
		}
	}
	d.Epoch = d.Study.Grid().Index(span.Start)
	d.GoTo(start)
}

// contextOf returns the time before and after a mark that its rule looks at.
func contextOf(m *annotations.Mark) (before, after time.Duration) {
	switch m.Type.Kin()[0] {
	case annotations.Apnea, annotations.Desaturation: // the breaths that it is measured against; the fall and the arousal
		return time.Minute, 45 * time.Second
	case annotations.Arousal: // the stable sleep before it
		return 10 * time.Second, 3 * time.Second
	case annotations.LegMovement: // its neighbours in a series
		return 30 * time.Second, 30 * time.Second
	}
	return 2 * time.Second, 2 * time.Second
}

// revealInContext shows as much of a mark's context as the page has room for. It stays on a whole page where that does.
func (d *Desk) revealInContext(m *annotations.Mark) {
	room := d.Length - m.Duration
	if room <= 0 || d.Split() && m.Duration > d.Length/3 {
		d.Reveal(m.Span())
		return
	}
	before, after := contextOf(m)
	share := min(1, 0.8*float64(room)/float64(before+after))
	wanted := recording.Span{
		Start: m.Onset - time.Duration(share*float64(before)),
		End:   m.End() + time.Duration(share*float64(after)),
	}
	start := d.Position
	if !holds(d.Span(), wanted) {
		start = d.aligned(m.Onset)
	}
	if !holds(recording.Span{Start: start, End: start + d.Length}, wanted) {
		start = (wanted.Middle() - d.Length/2).Round(d.Length / 30)
	}
	if d.Split() && !holds(d.Lower, m.Span().Widen(d.Lower.Length()/6)) {
		d.centreLower(m.Span())
	}
	d.Epoch = d.Study.Grid().Index(m.Onset)
	d.GoTo(start)
}

// SetPageLength makes a page of some length fill the pane.
func (d *Desk) SetPageLength(length time.Duration) {
	d.rememberSpeed(0)
	d.fitPage(length)
}

// fitPage keeps the selection or the current epoch in view. A speed overrules the length.
func (d *Desk) fitPage(length time.Duration) {
	if d.Speed() > 0 {
		length = d.lengthAtSpeed()
	}
	focus := recording.Span{Start: max(d.Position, d.Study.Grid().Span(d.Epoch).Start)}
	focus.End = focus.Start + 1
	if d.SelectedMark() != nil {
		focus = d.SelectedMark().Span()
	}
	d.Length = length
	if d.Split() {
		d.Length = min(length, d.Lower.Length())
	}
	d.Position = d.aligned(focus.Start)
	d.Reveal(focus)
}

func (d *Desk) StepPageLength(by int) {
	i, _ := slices.BinarySearch(PageLengths, d.Length)
	d.SetPageLength(PageLengths[max(0, min(len(PageLengths)-1, i+by))])
}
