package dialogs

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2/container"

	"huso/annotations"
	"huso/app"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/viewer"
)

// Description asks for a mark's type and note.
func (h *Host) Description(m annotations.Mark, types []annotations.Type, done func(t annotations.Type, note string)) {
	var names []string
	for _, t := range types {
		names = append(names, viewer.TypeName(t))
	}
	kind := look.NewEntry(viewer.TypeName(m.Type))
	note := look.NewEntry(m.Note)
	h.form(i18n.T("Type and note"), i18n.T("Save"), []field{
		{
			name:    i18n.T("Type"),
			control: kind.WithChoices(names),
			hint:    i18n.T("Choose one, or type a label of your own."),
		},
		textField(i18n.T("Note"), note, ""),
	}, func() error {
		t := annotations.Type(strings.TrimSpace(kind.Text))
		if i := slices.Index(names, kind.Text); i >= 0 {
			t = types[i]
		}
		if t == "" || t.IsStage() || kind.Text == viewer.TypeName(m.Type) {
			t = m.Type
		}
		done(t, note.Text)
		return nil
	})
}

// PositionCodes asks what each of a sensor's codes means, beside the time that it shows.
func (h *Host) PositionCodes(times map[int]time.Duration, codes app.PositionCodes, done func(app.PositionCodes)) {
	const most = 24 // a sensor that gives an angle has hundreds
	shown := slices.Sorted(maps.Keys(times))
	if len(shown) > most {
		h.positionRanges(shown[0], shown[len(shown)-1], codes, done)
		return
	}
	rows := container.NewGridWithColumns(
		3,
		look.Heading(i18n.T("Code")),
		look.Heading(i18n.T("Duration")),
		look.Heading(i18n.T("Body position")),
	)
	name := func(t annotations.Type) string { return cmp.Or(viewer.TypeName(t), i18n.T("Not known")) }
	for _, code := range shown {
		rows.Objects = append(
			rows.Objects,
			look.NewCaption(strconv.Itoa(code), look.Plain),
			look.NewCaption(viewer.Elapsed(times[code]), look.Faint),
			look.ChoiceButton(append([]annotations.Type{""}, annotations.PositionTypes...), codes[code], name, func(t annotations.Type) {
				codes[code] = t
				if t == "" {
					delete(codes, code)
				}
			}),
		)
	}
	hint := look.Paragraph(
		i18n.T("Makers' codes differ, so Huso never guesses them. Yours are kept for every recording with these channels."),
	)
	body := container.NewBorder(hint, nil, nil, nil, container.NewVScroll(container.NewVBox(rows)))
	h.show(i18n.T("Position codes"), body, 560, rows.MinSize().Height+190, cancel(),
		closing(i18n.T("Type them…"), func() {
			h.positionRanges(cmp.Or(shown[:min(1, len(shown))]...), slices.Max(append(shown, 0)), codes, done)
		}),
		closing(i18n.T("Apply"), func() { done(codes) }))
}

// OwnTypes edits the laboratory's types. done may refuse them.
func (h *Host) OwnTypes(types []prefs.OwnType, done func([]prefs.OwnType) error) {
	types = slices.Clone(types)
	rows := container.NewGridWithColumns(3, look.Heading(i18n.T("Name")), look.Heading(i18n.T("Colour")), look.Heading(i18n.T("Key")))
	addRow := func(i int) {
		name := look.NewEntry(types[i].Name)
		key := look.NewEntry(types[i].Key)
		name.OnChanged = func(text string) { types[i].Name = strings.TrimSpace(text) }
		key.OnChanged = func(text string) { types[i].Key = text }
		rows.Objects = append(
			rows.Objects,
			name,
			look.ChoiceButton(viewer.Inks, types[i].Colour, i18n.T, func(ink string) { types[i].Colour = ink }),
			key,
		)
		rows.Refresh()
	}
	for i := range types {
		addRow(i)
	}
	addNew := func() {
		types = append(types, prefs.OwnType{Colour: viewer.Inks[1+len(types)%(len(viewer.Inks)-1)]})
		addRow(len(types) - 1)
	}
	addNew()
	hint := look.Paragraph(i18n.T("A type's key makes it the one that a drag draws. Clear a name to remove the type; its marks stay."))
	body := container.NewBorder(
		hint,
		nil,
		nil,
		nil,
		container.NewVScroll(container.NewVBox(rows, container.NewHBox(look.NewButton(i18n.T("Add"), addNew)))),
	)
	h.show(i18n.T("The laboratory's own types"), body, 620, 440, cancel(), answer{i18n.T("Save"), func() error {
		return done(slices.DeleteFunc(slices.Clone(types), func(t prefs.OwnType) bool { return t.Name == "" }))
	}})
}

// positionRanges is for a sensor that gives an angle, or a level that wavers.
func (h *Host) positionRanges(lowest, highest int, codes app.PositionCodes, done func(app.PositionCodes)) {
	h.Line(Question{
		Title: i18n.T("Position codes"), Confirm: i18n.T("Apply"), Name: i18n.T("Ranges"), Text: codes.String(),
		Hint: i18n.Tf("This sensor's values run from %d to %d. Give its ranges, such as %s. Makers differ on which side is left.",
			lowest, highest, "-45..45=supine, 45..135=right, 135..-135=prone, -135..-45=left"),
		Answer: func(text string) error {
			codes, err := app.ParsePositionCodes(text)
			if err == nil {
				done(codes)
			}
			return err
		},
	})
}
