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
	"huso/recording"
)

// editChannels corrects roles, units and the start. The recording itself is not touched.
func (d *desk) editChannels() {
	r, old := d.study.Recording, d.study.Overrides()
	o := app.Overrides{Roles: map[string]recording.Role{}, Units: map[string]string{}, Start: old.Start, Rate: old.Rate}
	maps.Copy(o.Roles, old.Roles)
	maps.Copy(o.Units, old.Units)
	rows := container.NewGridWithColumns(4, heading(tr("Channel")), heading(tr("Rate")), heading(tr("Role")), heading(tr("Unit")))
	for i, c := range r.Channels {
		name, unit := r.Name(i), newEntry(c.Unit)
		unit.OnChanged = func(text string) { o.Units[name] = strings.TrimSpace(text) }
		rows.Objects = append(rows.Objects, newCaption(name, plainTone), newCaption(hertzName(c.Rate), faintTone),
			choiceButton(recording.Roles, c.Role, roleName, func(role recording.Role) { o.Roles[name] = role }), unit)
	}
	shown := ""
	if !r.Start.IsZero() {
		shown = r.Start.Format(time.DateTime)
	}
	start := newEntry(shown)
	start.SetPlaceHolder("2024-05-30 22:15:00")
	top := widget.NewForm(&widget.FormItem{Text: tr("Start"), Widget: start, HintText: tr("Corrections are kept in the scoring file; the recording is never changed.")})
	rate := rateEntry(r.Channels[0].Rate)
	shownRate := rate.Text
	if r.Format == "text" {
		for _, item := range rateItems(rate, r.Channels[0].Samples, tr("Marks keep their seconds; the detectors run again.")) {
			top.AppendItem(item)
		}
	}
	body := container.NewBorder(top, nil, nil, nil, container.NewVScroll(container.NewVBox(rows)))
	d.window.present(dialog.NewCustomConfirm(tr("Channel roles, units and start"), tr("Apply"), tr("Cancel"), body, func(apply bool) {
		var err error
		if apply && start.Text != shown {
			if o.Start = (time.Time{}); strings.TrimSpace(start.Text) != "" {
				o.Start, err = recording.ParseStart(start.Text)
			}
		}
		if apply && err == nil && rate.Text != shownRate {
			o.Rate, err = numberIn(rate), rate.Validate()
		}
		if apply && err == nil {
			err = d.applyOverrides(o)
		}
		if err != nil {
			d.window.showError(tr("The correction was not applied"), err)
		}
	}, d.window), 720, 680)
}

func (d *desk) applyOverrides(o app.Overrides) error {
	before := d.study.Recording
	if err := d.study.SetOverrides(o); err != nil {
		return err
	}
	if o.Rate > 0 {
		d.window.launch.Options.Rate = o.Rate
		d.window.remember(func(p *prefs.Preferences) {
			p.Remember(prefs.Recent{Path: before.Path, Rate: o.Rate, Unit: d.window.launch.Options.Unit})
		})
	}
	d.marksChanged = true
	d.place(d.position)
	d.reloadMontage()
	d.showWarnings()
	d.computeOverview()
	d.computeHeartRate()
	for _, detector := range d.study.AffectedSince(before) {
		d.detect(detector, d.study.UsualRequest(detector), false)
	}
	return nil
}

func roleName(role recording.Role) string {
	return map[recording.Role]string{
		recording.EEG: tr("EEG"), recording.EOG: tr("EOG"), recording.Chin: tr("Chin EMG"), recording.ECG: tr("ECG"),
		recording.LegLeft: tr("Left leg"), recording.LegRight: tr("Right leg"), recording.Leg: tr("Both legs"),
		recording.Movement: tr("Movement sensor"), recording.Snore: tr("Snore"), recording.Flow: tr("Airflow"),
		recording.Effort: tr("Breathing effort"), recording.SpO2: tr("SpO2"), recording.Other: tr("Other"),
		recording.Pulse: tr("Pulse"), recording.Position: tr("Body position"),
	}[role]
}
