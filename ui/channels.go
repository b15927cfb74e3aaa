package ui

import (
	"maps"
	"strings"
	"time"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"huso/app"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// editChannels corrects roles, units and the start. The recording itself is not touched.
func (d *room) editChannels() {
	r, old := d.Study.Recording, d.Study.Overrides()
	o := app.Overrides{Roles: map[string]recording.Role{}, Units: map[string]string{}, Start: old.Start, Rate: old.Rate}
	maps.Copy(o.Roles, old.Roles)
	maps.Copy(o.Units, old.Units)
	rows := container.NewGridWithColumns(4, look.Heading(i18n.T("Channel")), look.Heading(i18n.T("Rate")), look.Heading(i18n.T("Role")), look.Heading(i18n.T("Unit")))
	for i, c := range r.Channels {
		name, unit := r.Name(i), look.NewEntry(c.Unit)
		unit.OnChanged = func(text string) { o.Units[name] = strings.TrimSpace(text) }
		rows.Objects = append(rows.Objects, look.NewCaption(name, look.Plain), look.NewCaption(words.Hertz(c.Rate), look.Faint),
			look.ChoiceButton(recording.Roles, c.Role, words.Role, func(role recording.Role) { o.Roles[name] = role }), unit)
	}
	shown := ""
	if !r.Start.IsZero() {
		shown = r.Start.Format(time.DateTime)
	}
	start := look.NewEntry(shown)
	start.SetPlaceHolder("2024-05-30 22:15:00")
	top := widget.NewForm(&widget.FormItem{Text: i18n.T("Start"), Widget: start, HintText: i18n.T("Corrections are kept in the scoring file; the recording is never changed.")})
	rate := rateEntry(r.Channels[0].Rate)
	shownRate := rate.Text
	if r.Format == "text" {
		for _, item := range rateItems(rate, r.Channels[0].Samples, i18n.T("Marks keep their seconds; the detectors run again.")) {
			top.AppendItem(item)
		}
	}
	body := container.NewBorder(top, nil, nil, nil, container.NewVScroll(container.NewVBox(rows)))
	d.window.present(dialog.NewCustomConfirm(i18n.T("Channel roles, units and start"), i18n.T("Apply"), i18n.T("Cancel"), body, func(apply bool) {
		var err error
		if apply && start.Text != shown {
			if o.Start = (time.Time{}); strings.TrimSpace(start.Text) != "" {
				o.Start, err = recording.ParseStart(start.Text)
			}
		}
		if apply && err == nil && rate.Text != shownRate {
			o.Rate, err = look.NumberIn(rate), rate.Validate()
		}
		if apply && err == nil {
			err = d.applyOverrides(o)
		}
		if err != nil {
			d.window.showError(i18n.T("The correction was not applied"), err)
		}
	}, d.window), 720, 680)
}

func (d *room) applyOverrides(o app.Overrides) error {
	before := d.Study.Recording
	if err := d.Study.SetOverrides(o); err != nil {
		return err
	}
	if o.Rate > 0 {
		d.window.launch.Options.Rate = o.Rate
		d.window.remember(func(p *prefs.Preferences) {
			p.Remember(prefs.Recent{Path: before.Path, Rate: o.Rate, Unit: d.window.launch.Options.Unit})
		})
	}
	d.Place(d.Position)
	d.ReloadMontage()
	d.showWarnings()
	d.ComputeOverview()
	d.ComputeHeartRate()
	for _, detector := range d.Study.AffectedSince(before) {
		d.Detect(detector, d.Study.UsualRequest(detector), false)
	}
	return nil
}
