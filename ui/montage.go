package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"huso/viewer"
)

func (d *desk) showMontage(m viewer.Montage) {
	d.montage, d.lanes, d.lane, d.ruler = m, m.Lanes(d.study.Recording), -1, nil
	d.refresh()
}

func (d *desk) reportUnstored(err error) {
	if err != nil {
		d.say(trf("The setting could not be stored: %v", errorText(err)))
	}
}

// changeTraces edits the montage in use and remembers it for recordings with the same channels.
func (d *desk) changeTraces(change func(traces []viewer.Trace)) {
	change(d.montage.Traces)
	lanes := d.montage.Lanes(d.study.Recording)
	if len(lanes) != len(d.lanes) {
		d.lane, d.ruler = -1, nil
	}
	d.lanes = lanes
	d.refresh()
	d.reportUnstored(d.study.SaveMontage(d.montage))
}

// changeGain scales the selected channel, or all of them.
func (d *desk) changeGain(larger bool) { d.scaleLanes(larger, d.lane) }

func (d *desk) scaleLanes(larger bool, only int) {
	d.changeTraces(func(traces []viewer.Trace) {
		for i, lane := range d.lanes {
			if only < 0 || i == only {
				traces[lane.Index].Range = viewer.StepRange(lane.Range, !larger)
			}
		}
	})
}

func (d *desk) montageItems() (items []*fyne.MenuItem) {
	montages, _ := d.study.Montages()
	for _, m := range montages {
		items = append(items, choiceItem(tr(m.Name), m.Name == d.montage.Name, func() {
			d.showMontage(m)
			d.reportUnstored(d.study.UseMontage(m.Name))
		}))
	}
	forget := tr("Delete this montage")
	if slices.ContainsFunc(viewer.Montages(d.study.Recording), func(m viewer.Montage) bool { return m.Name == d.montage.Name }) {
		forget = tr("Reset this montage")
	}
	return append(items, fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem(tr("Edit the montage…"), d.editMontage),
		fyne.NewMenuItem(tr("Save as a new montage…"), d.askMontageName),
		fyne.NewMenuItem(forget, func() {
			d.reportUnstored(d.study.ForgetMontage(d.montage.Name))
			d.reloadMontage()
		}),
		fyne.NewMenuItemSeparator(), d.editItem(tr("Channel roles, units and start…"), d.editChannels))
}

func (d *desk) reloadMontage() {
	montages, current := d.study.Montages()
	d.showMontage(montages[current])
}

func (d *desk) askMontageName() {
	name := nameEntry("")
	d.window.showForm(tr("Save as a new montage"), tr("Save"), []*widget.FormItem{widget.NewFormItem(tr("Name"), name)}, func() {
		d.montage.Name = strings.TrimSpace(name.Text)
		d.changeTraces(func([]viewer.Trace) {})
	})
}

// The filter edges on offer, in Hz; 0 is off.
var (
	highPasses = []float64{0, 0.03, 0.1, 0.3, 0.5, 1, 5, 10}
	lowPasses  = []float64{0, 2, 5, 15, 20, 30, 35, 70, 100}
	notches    = []float64{0, 50, 60}
)

func hertzName(hz float64) string {
	if hz == 0 {
		return tr("Off")
	}
	return formatNumber(hz) + " Hz"
}

// laneItems is the menu of one channel.
func (d *desk) laneItems(i int) []*fyne.MenuItem {
	lane := d.lanes[i]
	edit := func(change func(*viewer.Trace)) func() {
		return func() { d.changeTraces(func(traces []viewer.Trace) { change(&traces[lane.Index]) }) }
	}
	edges := func(label string, choices []float64, field func(*viewer.Trace) *float64) *fyne.MenuItem {
		var items []*fyne.MenuItem
		for _, hz := range choices {
			items = append(items, choiceItem(hertzName(hz), *field(&lane.Trace) == hz, edit(func(t *viewer.Trace) { *field(t) = hz })))
		}
		return submenu(label, items)
	}
	var inks []*fyne.MenuItem
	for _, ink := range viewer.Inks {
		inks = append(inks, choiceItem(tr(ink), lane.Colour == ink, edit(func(t *viewer.Trace) { t.Colour = ink })))
	}
	return []*fyne.MenuItem{
		{Label: lane.Signal, Disabled: true},
		fyne.NewMenuItem(tr("Larger"), func() { d.scaleLanes(true, i) }),
		fyne.NewMenuItem(tr("Smaller"), func() { d.scaleLanes(false, i) }),
		edges(tr("High-pass"), highPasses, func(t *viewer.Trace) *float64 { return &t.HighPass }),
		edges(tr("Low-pass"), lowPasses, func(t *viewer.Trace) *float64 { return &t.LowPass }),
		edges(tr("Notch"), notches, func(t *viewer.Trace) *float64 { return &t.Notch }),
		submenu(tr("Colour"), inks),
		choiceItem(tr("Invert"), lane.Invert, edit(func(t *viewer.Trace) { t.Invert = !t.Invert })),
		fyne.NewMenuItem(tr("Hide"), edit(func(t *viewer.Trace) { t.Hidden = true })),
		fyne.NewMenuItem(tr("Edit the montage…"), d.editMontage),
	}
}
