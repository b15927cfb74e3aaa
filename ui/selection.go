package ui

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/recording"
	"huso/viewer"
)

func (d *desk) newTraces() *traceView {
	v := newTraceView(newPager(d.study.Jobs))
	pageAt := func(start time.Duration) viewer.Page {
		page := d.study.Page(recording.Span{Start: start, End: start + d.length}, d.shownLanes(), d.display)
		page.Selected, page.Focus = d.lane, d.focusRoles()
		return page
	}
	v.Page = func() viewer.Page { return pageAt(d.position) }
	v.NextPage = func() viewer.Page { return pageAt(d.aligned(d.position) + d.length) }
	v.Editable = func() int { return len(d.lanes) }
	v.Measuring = func() bool { return d.rulerOn }
	v.OnError, v.OnCreate, v.OnMove, v.OnMenu = d.showReadError, d.create, d.move, d.showMenu
	v.OnSelect = func(m *annotations.Mark, at time.Duration) {
		if grid := d.study.Grid(); d.length > grid.Epoch {
			d.epoch = grid.Index(at)
		}
		d.selectMark(m)
	}
	v.OnLane = func(lane int) {
		if lane == d.lane {
			lane = -1
		}
		d.lane = lane
		d.refresh()
	}
	v.OnMeasure = func(s stretch, final bool) {
		d.ruler, d.selected = &s, 0
		if d.updateHighlights(); final {
			d.refresh()
		}
	}
	v.OnWheel = func(lane int, forward bool) {
		switch {
		case lane >= 0:
			d.scaleLanes(!forward, lane)
		case forward:
			d.turn(1)
		default:
			d.turn(-1)
		}
	}
	return v
}

// selectMark selects a mark, or none, and puts its type under review.
func (d *desk) selectMark(m *annotations.Mark) {
	d.batch(func() {
		if d.selected, d.ruler = 0, nil; m != nil {
			d.selected = m.ID
			d.review.setType(m.Type)
		}
	})
}

func (d *desk) showMark(m *annotations.Mark) {
	d.batch(func() {
		d.selectMark(m)
		d.reveal(m.Span())
	})
}

func (d *desk) deselect() {
	d.lane = -1
	d.selectMark(nil)
}

func (d *desk) toggleRuler() {
	d.rulerOn = !d.rulerOn
	d.window.buildMenus()
	d.refresh()
}

// withSelection runs an edit on the selected mark, or says that there is none.
func (d *desk) withSelection(edit func(m *annotations.Mark)) {
	if m := d.selectedMark(); m != nil {
		edit(m)
	} else {
		d.say(trf("No mark is selected: click one, or press %s for the next candidate.", d.window.keys.first("next-candidate")))
	}
}

// showMenu opens the menu of a mark, or else of a channel.
func (d *desk) showMenu(m *annotations.Mark, lane int, at time.Duration, where fyne.Position) {
	var items []*fyne.MenuItem
	if m != nil {
		d.selectMark(m)
		ids := []string{"describe", "delete", "inspect"}
		if m.Automatic() {
			ids = []string{"accept", "reject", "describe", "inspect"}
		}
		for _, id := range ids {
			items = append(items, fyne.NewMenuItem(tr(d.window.keys.byID[id].label), func() { d.window.keys.perform(d.window.keys.byID[id]) }))
		}
	} else if lane >= 0 {
		items = append(d.laneItems(lane), fyne.NewMenuItemSeparator(),
			d.editItem(tr("Lights off here"), func() { d.setLights(annotations.LightsOff, at) }),
			d.editItem(tr("Lights on here"), func() { d.setLights(annotations.LightsOn, at) }))
	}
	if len(items) > 0 {
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), d.window.Canvas(), where)
	}
}

// selectedMark returns the selection, or nil if there is none or it is hidden.
func (d *desk) selectedMark() *annotations.Mark {
	if m := d.study.Scoring.Mark(d.selected); m != nil && d.study.Shown(d.display).Keeps(m) {
		return m
	}
	return nil
}

func (d *desk) updateHighlights() {
	h := &d.traces.highlights
	h.mark, h.ruler, h.epoch, h.reading = d.selected, d.ruler, recording.Span{}, ""
	if grid := d.study.Grid(); d.length > grid.Epoch {
		h.epoch = grid.Span(d.epoch)
	}
	if d.ruler != nil {
		if reading, err := d.lanes[d.ruler.lane].Measure(d.ruler.Span); err == nil {
			h.reading = reading.String()
		}
	}
}
