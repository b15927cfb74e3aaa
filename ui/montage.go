package ui

import (
	"errors"
	"slices"

	"fyne.io/fyne/v2"

	"huso/internal/i18n"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

func (d *room) editMontage() { d.window.ask.Montage(d.Montage, d.Study.Recording, d.KeepMontage) }

func (d *room) montageItems() (items []*fyne.MenuItem) {
	montages, _ := d.Study.Montages()
	for _, m := range montages {
		items = append(items, look.ChoiceItem(i18n.T(m.Name), m.Name == d.Montage.Name, func() {
			d.ShowMontage(m)
			d.ReportUnstored(d.Study.UseMontage(m.Name))
		}))
	}
	forget := i18n.T("Delete this montage")
	if d.Montage.Name == viewer.SleepMontage || d.Montage.Name == viewer.RecordedMontage {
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
	d.window.ask.Line(
		dialogs.Question{
			Title:   i18n.T("Save as a new montage"),
			Confirm: i18n.T("Save"),
			Name:    i18n.T("Name"),
			Answer: func(name string) error {
				if name == "" {
					return errors.New(i18n.T("a name is needed"))
				}
				d.KeepMontage(viewer.Montage{Name: name, Traces: slices.Clone(d.Montage.Traces)})
				return nil
			},
		},
	)
}

// laneItems is the menu of one channel.
func (d *room) laneItems(i int) []*fyne.MenuItem {
	lane := d.Lanes[i]
	edit := func(change func(*viewer.Trace)) func() {
		return func() { d.ChangeTraces(func(all []viewer.Trace) { change(&all[lane.Index]) }) }
	}
	edges := func(label string, choices []float64, of func(*viewer.Trace) *float64) *fyne.MenuItem {
		var items []*fyne.MenuItem
		for _, hz := range choices {
			items = append(items, look.ChoiceItem(words.Hertz(hz), *of(&lane.Trace) == hz, edit(func(t *viewer.Trace) { *of(t) = hz })))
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
		d.sensitivityMenu(i),
		edges(i18n.T("High-pass"), dialogs.HighPasses, func(t *viewer.Trace) *float64 { return &t.HighPass }),
		edges(i18n.T("Low-pass"), dialogs.LowPasses, func(t *viewer.Trace) *float64 { return &t.LowPass }),
		edges(i18n.T("Notch"), dialogs.Notches, func(t *viewer.Trace) *float64 { return &t.Notch }),
		fyne.NewMenuItem(i18n.Tf("This gain and these filters for every %s", words.Role(lane.Source.Role)), func() { d.ShareWithRole(i) }),
		look.Submenu(i18n.T("Colour"), inks),
		look.ChoiceItem(i18n.T("Invert"), lane.Invert, edit(func(t *viewer.Trace) { t.Invert = !t.Invert })),
		fyne.NewMenuItem(i18n.T("Hide"), edit(func(t *viewer.Trace) { t.Hidden = true })),
		fyne.NewMenuItem(i18n.T("Edit the montage…"), d.editMontage),
	}
}
