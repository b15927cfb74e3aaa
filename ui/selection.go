package ui

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/traces"
	"huso/viewer"
)

func (d *room) newTraces() *traces.View {
	v := traces.New(d.Study.Jobs)
	pageAt := func(start time.Duration) viewer.Page {
		page := d.Study.Page(recording.Span{Start: start, End: start + d.Length}, d.ShownLanes(), d.Display)
		page.Selected, page.Focus = d.Lane, d.FocusRoles()
		return page
	}
	v.Page = func() viewer.Page { return pageAt(d.Position) }
	v.NextPage = func() viewer.Page { return pageAt(d.Aligned(d.Position) + d.Length) }
	v.Editable = func() int { return len(d.Lanes) }
	v.Measuring = func() bool { return d.RulerOn }
	v.OnError, v.OnCreate, v.OnMove, v.OnMenu = d.showReadError, d.Create, d.Move, d.showMenu
	v.OnSelect = func(m *annotations.Mark, at time.Duration) {
		if grid := d.Study.Grid(); d.Length > grid.Epoch {
			d.Epoch = grid.Index(at)
		}
		d.SelectMark(m)
	}
	v.OnLane = func(lane int) {
		if lane == d.Lane {
			lane = -1
		}
		d.Lane = lane
		d.Refresh()
	}
	v.OnMeasure = func(s viewer.Stretch, final bool) {
		d.Ruler, d.Selected = &s, 0
		if d.updateHighlights(); final {
			d.Refresh()
		}
	}
	v.OnWheel = func(lane int, forward bool) {
		switch {
		case lane >= 0:
			d.ScaleLanes(!forward, lane)
		case forward:
			d.Turn(1)
		default:
			d.Turn(-1)
		}
	}
	return v
}

// showMenu opens the menu of a mark, or else of a channel.
func (d *room) showMenu(m *annotations.Mark, lane int, at time.Duration, where fyne.Position) {
	var items []*fyne.MenuItem
	if m != nil {
		d.SelectMark(m)
		ids := []string{"describe", "delete", "inspect"}
		if m.Automatic() {
			ids = []string{"accept", "reject", "describe", "inspect"}
		}
		for _, id := range ids {
			items = append(items, fyne.NewMenuItem(i18n.T(d.window.keys.byID[id].label), func() { d.window.keys.perform(d.window.keys.byID[id]) }))
		}
	} else if lane >= 0 {
		items = append(d.laneItems(lane), fyne.NewMenuItemSeparator(),
			d.editItem(i18n.T("Lights off here"), func() { d.SetLights(annotations.LightsOff, at) }),
			d.editItem(i18n.T("Lights on here"), func() { d.SetLights(annotations.LightsOn, at) }))
	}
	if len(items) > 0 {
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), d.window.Canvas(), where)
	}
}

func (d *room) updateHighlights() {
	h := &d.traces.Highlights
	h.Mark, h.Ruler, h.Epoch, h.Reading = d.Selected, d.Ruler, recording.Span{}, ""
	if grid := d.Study.Grid(); d.Length > grid.Epoch {
		h.Epoch = grid.Span(d.Epoch)
	}
	if d.Ruler != nil {
		if reading, err := d.Lanes[d.Ruler.Lane].Measure(d.Ruler.Span); err == nil {
			h.Reading = reading.String()
		}
	}
}
