package dialogs

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"huso/internal/i18n"
	"huso/ui/internal/keys"
	"huso/ui/internal/look"
)

// Keys shows every key, and lets the user change them.
func (h *Host) Keys(bound *keys.Map, use func(own map[string][]string)) {
	sheet := []*fyne.Container{container.NewVBox(), container.NewVBox(), container.NewVBox()}
	add := func(title string, rows [][2]string) {
		table := container.New(layout.NewFormLayout())
		for _, row := range rows {
			table.Objects = append(table.Objects, look.NewCaption(row[0], look.Accent).Bold(), look.NewCaption(row[1], look.Plain))
		}
		shortest := slices.MinFunc(sheet, func(a, b *fyne.Container) int { return int(a.MinSize().Height - b.MinSize().Height) })
		shortest.Objects = append(shortest.Objects, look.Heading(title), table)
	}
	for _, group := range bound.Groups {
		var rows [][2]string
		for _, a := range group.Actions {
			const widest = 16 // characters; past that only the first key is shown
			if all := strings.Join(a.Keys, " "); len(all) > widest {
				rows = append(rows, [2]string{a.Keys[0], a.Label})
			} else if all != "" {
				rows = append(rows, [2]string{all, a.Label})
			}
		}
		add(group.Title, rows)
	}
	add(i18n.T("Mouse"), [][2]string{
		{i18n.T("Drag a trace"), i18n.T("New mark")},
		{i18n.T("Drag a mark"), i18n.T("Move it, or one edge")},
		{i18n.T("Click a name"), i18n.T("Select the channel")},
		{i18n.T("Right click"), i18n.T("Mark and channel menus")},
		{i18n.T("Wheel"), i18n.T("Turn pages; gain over a name")},
	})
	all := container.NewHBox(sheet[0], sheet[1], sheet[2])
	change := closing(i18n.T("Change keys…"), func() { h.changeKeys(bound, use) })
	d := h.show(i18n.T("Keys"), container.NewScroll(all), all.MinSize().Width+50, all.MinSize().Height+120, change, dismiss())
	d.Keys = map[string]func(){"?": d.Hide}
}

func (h *Host) changeKeys(bound *keys.Map, use func(own map[string][]string)) {
	var fields []field
	typed := map[string]string{}
	for _, group := range bound.Groups {
		for _, a := range group.Actions {
			typed[a.ID] = strings.Join(a.Keys, " ")
			e := look.NewEntry(typed[a.ID])
			e.OnChanged = func(text string) { typed[a.ID] = text }
			fields = append(fields, textField(a.Label, e, ""))
		}
	}
	body := container.NewBorder(
		look.Paragraph(i18n.T("Separate several keys with spaces.")),
		nil,
		nil,
		nil,
		container.NewVScroll(formOf(fields)),
	)
	h.show(
		i18n.T("Change keys"),
		body,
		680,
		660,
		cancel(),
		closing(i18n.T("Restore the defaults"), func() { use(nil) }),
		answer{i18n.T("Save"), func() error {
			own, err := bound.Changes(typed)
			if err == nil {
				use(own)
			}
			return err
		}},
	)
}
