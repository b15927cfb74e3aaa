package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

func (d *room) montageItems() (items []*fyne.MenuItem) {
	montages, _ := d.Study.Montages()
	for _, m := range montages {
		items = append(items, look.ChoiceItem(i18n.T(m.Name), m.Name == d.Montage.Name, func() {
			d.ShowMontage(m)
			d.ReportUnstored(d.Study.UseMontage(m.Name))
		}))
	}
	forget := i18n.T("Delete this montage")
	if slices.ContainsFunc(viewer.Montages(d.Study.Recording), func(m viewer.Montage) bool { return m.Name == d.Montage.Name }) {
		forget = i18n.T("Reset this montage")
	}
	return append(items, fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem(i18n.T("Edit the montage…"), d.editMontage),
		fyne.NewMenuItem(i18n.T("Save as a new montage…"), d.askMontageName),
		fyne.NewMenuItem(forget, func() {
			d.ReportUnstored(d.Study.ForgetMontage(d.Montage.Name))
			d.ReloadMontage()
		}),
		fyne.NewMenuItemSeparator(), d.editItem(i18n.T("Channel roles, units and start…"), d.editChannels))
}

func (d *room) askMontageName() {
	name := look.NameEntry("")
	d.window.showForm(i18n.T("Save as a new montage"), i18n.T("Save"), []*widget.FormItem{widget.NewFormItem(i18n.T("Name"), name)}, func() {
		d.Montage.Name = strings.TrimSpace(name.Text)
		d.ChangeTraces(func([]viewer.Trace) {})
	})
}

// The filter edges on offer, in Hz; 0 is off.
var (
	highPasses = []float64{0, 0.03, 0.1, 0.3, 0.5, 1, 5, 10}
	lowPasses  = []float64{0, 2, 5, 15, 20, 30, 35, 70, 100}
	notches    = []float64{0, 50, 60}
)

// laneItems is the menu of one channel.
func (d *room) laneItems(i int) []*fyne.MenuItem {
	lane := d.Lanes[i]
	edit := func(change func(*viewer.Trace)) func() {
		return func() { d.ChangeTraces(func(traces []viewer.Trace) { change(&traces[lane.Index]) }) }
	}
	edges := func(label string, choices []float64, field func(*viewer.Trace) *float64) *fyne.MenuItem {
		var items []*fyne.MenuItem
		for _, hz := range choices {
			items = append(items, look.ChoiceItem(words.Hertz(hz), *field(&lane.Trace) == hz, edit(func(t *viewer.Trace) { *field(t) = hz })))
		}
		return look.Submenu(label, items)
	}
	var inks []*fyne.MenuItem
	for _, ink := range viewer.Inks {
		inks = append(inks, look.ChoiceItem(i18n.T(ink), lane.Colour == ink, edit(func(t *viewer.Trace) { t.Colour = ink })))
	}
	return []*fyne.MenuItem{
		{Label: lane.Signal, Disabled: true},
		fyne.NewMenuItem(i18n.T("Larger"), func() { d.ScaleLanes(true, i) }),
		fyne.NewMenuItem(i18n.T("Smaller"), func() { d.ScaleLanes(false, i) }),
		edges(i18n.T("High-pass"), highPasses, func(t *viewer.Trace) *float64 { return &t.HighPass }),
		edges(i18n.T("Low-pass"), lowPasses, func(t *viewer.Trace) *float64 { return &t.LowPass }),
		edges(i18n.T("Notch"), notches, func(t *viewer.Trace) *float64 { return &t.Notch }),
		look.Submenu(i18n.T("Colour"), inks),
		look.ChoiceItem(i18n.T("Invert"), lane.Invert, edit(func(t *viewer.Trace) { t.Invert = !t.Invert })),
		fyne.NewMenuItem(i18n.T("Hide"), edit(func(t *viewer.Trace) { t.Hidden = true })),
		fyne.NewMenuItem(i18n.T("Edit the montage…"), d.editMontage),
	}
}
