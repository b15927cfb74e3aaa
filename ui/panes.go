package ui

import (
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/traces"
	"huso/viewer"
)

func (d *room) makePanes() {
	d.upper, d.lower = d.newPane(false), d.newPane(true)
	d.upper.Page = func() viewer.Page { return d.UpperPage(0) }
	d.upper.NextPage = func() viewer.Page { return d.UpperPage(1) }
	d.upper.Editable = func() int { return d.Upper }
	d.upper.OnScroll = func(by time.Duration) { d.GoTo(d.Position + by) }
	d.upper.OnResized = d.measurePane
	d.lower.Page = d.LowerPage
	d.lower.Editable = func() int { return len(d.Lanes) - d.Upper }
	d.lower.OnScroll = d.ScrollLower
	d.panes = container.NewVSplit(d.upper, d.lower)
	d.panes.Offset = 0.4
	look.SetVisible(d.lower, d.Split())
}

// newPane wires what the two panes have alike. A pane counts its lanes from 0, and the desk through both.
func (d *room) newPane(lower bool) *traces.View {
	v := traces.New(d.Study.Jobs, d.window.dispatch)
	lane := func(own int) int {
		if lower && own >= 0 {
			return own + d.Upper
		}
		return own
	}
	stretch := func(s viewer.Stretch) viewer.Stretch { return viewer.Stretch{Span: s.Span, Lane: lane(s.Lane)} }
	v.Measuring = func() bool { return d.RulerOn }
	v.OnError = d.showReadError
	v.OnMove = d.Move
	v.Drawing = func(own int) string { return viewer.TypeName(d.DrawingType(lane(own))) }
	v.OnCreate = func(s viewer.Stretch) { d.Create(stretch(s)) }
	v.OnSelect = func(m *annotations.Mark, at time.Duration) { d.Click(m, at, lower) }
	v.OnTheirs = d.SelectTheirs
	v.OnLane = func(own int) { d.SelectLane(lane(own)) }
	v.OnMenu = func(m *annotations.Mark, own int, at time.Duration, where fyne.Position) {
		d.showMenu(m, lane(own), at, where)
	}
	v.OnMeasure = func(s viewer.Stretch, final bool) string {
		reading := d.Measure(stretch(s))
		if final {
			d.Refresh()
		}
		return reading
	}
	v.OnWheel = func(own int, forward bool) {
		switch pages := map[bool]int{true: 1, false: -1}[forward]; {
		case own >= 0:
			d.ScaleLanes(!forward, lane(own))
		case lower:
			d.TurnLower(pages)
		default:
			d.Turn(pages)
		}
	}
	return v
}

func (d *room) showPanes() {
	upper := traces.Highlights{Mark: d.Selected, Theirs: d.Theirs}
	lower := traces.Highlights{Mark: d.Selected, Theirs: d.Theirs, Shaded: d.Span()}
	if grid := d.Study.Grid(); d.ShownLength() > grid.Epoch {
		upper.Epoch = grid.Span(d.Epoch)
	}
	if ruler := d.Ruler; ruler != nil && ruler.Lane < d.Upper {
		upper.Ruler, upper.Reading = ruler, d.Reading()
	} else if ruler != nil {
		lower.Ruler = &viewer.Stretch{Span: ruler.Span, Lane: ruler.Lane - d.Upper}
		lower.Reading = d.Reading()
	}
	d.upper.Highlights, d.lower.Highlights = upper, lower
	if d.lower.Visible() != d.Split() {
		look.SetVisible(d.lower, d.Split())
		d.panes.Refresh()
	}
	d.upper.Update()
	if d.Split() {
		d.lower.Update()
	}
}

// escape cancels a drag, or else the selection.
func (d *room) escape() {
	if !d.upper.Cancel() && !d.lower.Cancel() {
		d.Deselect()
	}
}

// showMenu opens the menu of a mark, or else of a channel.
func (d *room) showMenu(m *annotations.Mark, lane int, at time.Duration, where fyne.Position) {
	var items []*fyne.MenuItem
	if m != nil {
		d.SelectMark(m)
		ids := "describe delete inspect"
		if m.Automatic() {
			ids = "accept reject describe inspect"
		}
		if m.Type.Kin()[0] == annotations.Apnea {
			ids += " obstructive central mixed hypopnea rera"
		}
		for id := range strings.FieldsSeq(ids) {
			items = append(items, d.window.keys.Plain(id))
		}
	} else if lane >= 0 {
		items = append(d.laneItems(lane), fyne.NewMenuItemSeparator(), look.Submenu(i18n.T("Draw here"), d.drawingItems(lane)),
			d.editItem(i18n.T("Lights off here"), func() { d.SetLights(annotations.LightsOff, at) }),
			d.editItem(i18n.T("Lights on here"), func() { d.SetLights(annotations.LightsOn, at) }))
	}
	if len(items) > 0 {
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), d.window.Canvas(), where)
	}
}

func (d *room) drawingItems(lane int) (items []*fyne.MenuItem) {
	for _, t := range d.TypeChoices() {
		if viewer.SuitsRole(t, d.Lanes[lane].Source.Role) && !t.IsPosition() {
			items = append(items, look.ChoiceItem(viewer.TypeName(t), t == d.DrawingType(lane), func() { d.ChooseDrawing(t) }))
		}
	}
	return items
}
