package dialogs

import (
	"cmp"
	"maps"
	"strings"
	"time"

	"fyne.io/fyne/v2/container"

	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// Channels corrects roles, units, the start and a text recording's rate. The recording itself is not touched.
func (h *Host) Channels(r *recording.Recording, old app.Overrides, apply func(app.Overrides) error) {
	o := app.Overrides{Roles: map[string]recording.Role{}, Units: map[string]string{}, Start: old.Start, Rate: old.Rate}
	maps.Copy(o.Roles, old.Roles)
	maps.Copy(o.Units, old.Units)
	rows := container.NewGridWithColumns(
		4,
		look.Heading(i18n.T("Channel")),
		look.Heading(i18n.T("Rate")),
		look.Heading(i18n.T("Role")),
		look.Heading(i18n.T("Unit")),
	)
	for i, c := range r.Channels {
		name, unit := r.Name(i), look.NewEntry(c.Unit)
		unit.OnChanged = func(text string) { o.Units[name] = strings.TrimSpace(text) }
		rows.Objects = append(rows.Objects, look.NewCaption(name, look.Plain), look.NewCaption(words.Hertz(c.Rate), look.Faint),
			look.ChoiceButton(recording.Roles, c.Role, words.Role, func(role recording.Role) { o.Roles[name] = role }), unit)
	}
	start := look.NewEntry("")
	rate := rateEntry(r.Channels[0].Rate)
	start.SetPlaceHolder("2024-05-30 22:15:00")
	if !r.Start.IsZero() {
		start.SetText(r.Start.Format(time.DateTime))
	}
	fields := []field{
		textField(i18n.T("Start"), start, i18n.T("Corrections are kept in the scoring file; the recording is never changed.")),
	}
	if r.Format == "text" {
		fields = append(fields, rateFields(rate, r.Channels[0].Samples, i18n.T("Marks keep their seconds; the detectors run again."))...)
	}
	shownStart, shownRate := start.Text, rate.Text
	body := container.NewBorder(formOf(fields), nil, nil, nil, container.NewVScroll(container.NewVBox(rows)))
	h.show(i18n.T("Channel roles, units and start"), body, 780, 680, cancel(), answer{i18n.T("Apply"), func() (err error) {
		if start.Text != shownStart {
			o.Start = (time.Time{})
			if strings.TrimSpace(start.Text) != "" {
				o.Start, err = recording.ParseStart(start.Text)
			}
		}
		if rate.Text != shownRate {
			o.Rate = look.NumberIn(rate)
		}
		if err := cmp.Or(err, validate(fields)); err != nil {
			return err
		}
		return apply(o)
	}})
}
