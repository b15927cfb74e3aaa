package ui

import (
	"errors"
	"slices"
	"time"

	"fyne.io/fyne/v2/widget"

	"huso/recording"
)

var pageLengths = []time.Duration{
	5 * time.Second, 10 * time.Second, 15 * time.Second, 20 * time.Second, 30 * time.Second, time.Minute, 2 * time.Minute, 5 * time.Minute, 10 * time.Minute,
}

func lengthName(length time.Duration) string {
	if length >= time.Minute {
		return trf("%d min", length/time.Minute)
	}
	return trf("%d s", length/time.Second)
}

// aligned returns the start of the page that holds t.
func (d *desk) aligned(t time.Duration) time.Duration {
	origin := d.study.Grid().Origin
	return origin + max(0, t-origin).Truncate(d.length)
}

// place puts the page's start at t, within the recording, and keeps the current epoch on the page.
func (d *desk) place(t time.Duration) {
	grid := d.study.Grid()
	d.position = max(grid.Origin, min(t, d.aligned(grid.Duration-1)))
	if d.length <= grid.Epoch {
		d.epoch = grid.Index(d.span().Middle())
	} else if !d.span().Contains(grid.Span(d.epoch).Middle()) {
		d.epoch = grid.Index(d.position + grid.Epoch/2)
	}
}

func (d *desk) goTo(t time.Duration) {
	d.place(t)
	// A and X act on the selection, which must never be out of sight.
	if m := d.selectedMark(); m != nil && !m.Span().Widen(1).Overlaps(d.span()) {
		d.selected = 0
	}
	if d.ruler != nil && !d.ruler.Overlaps(d.span()) {
		d.ruler = nil
	}
	d.status.say("")
	d.rememberViewSoon()
	d.refresh()
}

// turn goes to the next or previous whole page.
func (d *desk) turn(pages int) {
	start := d.aligned(d.position)
	if pages > 0 || start == d.position {
		start += time.Duration(pages) * d.length
	}
	d.goTo(start)
}

func (d *desk) slide(direction int) { d.goTo(d.position + time.Duration(direction)*d.length/6) }

func (d *desk) goToEpoch(i int) {
	grid := d.study.Grid()
	d.epoch = max(0, min(i, grid.Count()-1))
	if start := grid.Span(d.epoch).Start; d.length <= grid.Epoch {
		d.goTo(start)
	} else {
		d.goTo(d.aligned(start))
	}
}

// reveal turns to a span if it is not wholly in view: to its page, or to centre it if it crosses a page's edge.
func (d *desk) reveal(span recording.Span) {
	start := d.position
	if span.Start < start || span.End > start+d.length || span.Start == start+d.length {
		if start = d.aligned(span.Start); span.End > start+d.length && span.Length() < d.length {
			start = (span.Middle() - d.length/2).Round(time.Second)
		}
	}
	d.epoch = d.study.Grid().Index(span.Start)
	d.goTo(start)
}

func (d *desk) setPageLength(length time.Duration) {
	focus := recording.Span{Start: max(d.position, d.study.Grid().Span(d.epoch).Start)}
	if focus.End = focus.Start + 1; d.selectedMark() != nil {
		focus = d.selectedMark().Span()
	}
	d.length = length
	d.position = d.aligned(focus.Start)
	d.reveal(focus)
}

func (d *desk) stepPageLength(by int) {
	i, _ := slices.BinarySearch(pageLengths, d.length)
	d.setPageLength(pageLengths[max(0, min(len(pageLengths)-1, i+by))])
}

func (d *desk) askGoTo() {
	where := newEntry("")
	where.Validator = func(text string) error {
		if _, ok := d.study.ParsePlace(text); !ok {
			return errors.New(trf("an epoch from 1 to %d, or a time within the recording", d.study.Grid().Count()))
		}
		return nil
	}
	d.window.showForm(tr("Go to"), tr("Go"), []*widget.FormItem{
		{Text: tr("Epoch or time"), Widget: where, HintText: tr("412, a clock time such as 01:26, or +2:30 from the start")},
	}, func() {
		t, _ := d.study.ParsePlace(where.Text)
		d.goToEpoch(d.study.Grid().Index(t))
	})
}
