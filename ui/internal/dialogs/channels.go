package dialogs

import (
	"cmp"
	"maps"
	"slices"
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
	o := old
	o.Roles, o.Units, o.Inverted = map[string]recording.Role{}, map[string]string{}, r.Inverted()
	maps.Copy(o.Roles, old.Roles)
	maps.Copy(o.Units, old.Units)
	rows := container.NewGridWithColumns(
		5,
		look.Heading(i18n.T("Channel")),
		look.Heading(i18n.T("Rate")),
		look.Heading(i18n.T("Role")),
		look.Heading(i18n.T("Unit")),
		look.Heading(i18n.T("Polarity")),
	)
	for i, c := range r.Channels {
		name, unit := r.Name(i), look.NewEntry(c.Unit)
		unit.OnChanged = func(text string) { o.Units[name] = strings.TrimSpace(text) }
		inverted := look.NewCheck(i18n.T("Upside down"), slices.Contains(o.Inverted, name), func(checked bool) {
			o.Inverted = slices.DeleteFunc(o.Inverted, func(other string) bool { return other == name })
			if checked {
				o.Inverted = append(o.Inverted, name)
			}
		})
		rows.Objects = append(rows.Objects, look.NewCaption(name, look.Plain), look.NewCaption(words.Hertz(c.Rate), look.Faint),
			look.ChoiceButton(recording.Roles, c.Role, words.Role, func(role recording.Role) { o.Roles[name] = role }), unit, inverted)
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
	h.show(i18n.T("Channel roles, units and start"), body, 900, 680, cancel(), answer{i18n.T("Apply"), func() (err error) {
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
