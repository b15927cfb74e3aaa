package ui

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/ui/internal/keys"
	"huso/ui/internal/look"
)

func (w *window) showKeys() {
	columns := []*fyne.Container{container.NewVBox(), container.NewVBox(), container.NewVBox()}
	shortest := func() *fyne.Container {
		return slices.MinFunc(columns, func(a, b *fyne.Container) int { return int(a.MinSize().Height - b.MinSize().Height) })
	}
	add := func(title string, rows [][2]string) {
		table := container.New(layout.NewFormLayout())
		for _, row := range rows {
			table.Add(look.NewCaption(row[0], look.Accent).Bold())
			table.Add(look.NewCaption(row[1], look.Plain))
		}
		column := shortest()
		column.Add(look.Heading(title))
		column.Add(table)
	}
	for _, group := range w.keys.groups {
		var rows [][2]string
		for _, a := range group.actions {
			rows = append(rows, [2]string{strings.Join(a.keys, "  "), i18n.T(a.label)})
		}
		add(i18n.T(group.title), rows)
	}
	add(i18n.T("Mouse"), [][2]string{
		{i18n.T("Drag a trace"), i18n.T("New mark")},
		{i18n.T("Drag a mark"), i18n.T("Move it, or one edge")},
		{i18n.T("Click a name"), i18n.T("Select the channel")},
		{i18n.T("Right click"), i18n.T("Mark and channel menus")},
		{i18n.T("Wheel"), i18n.T("Turn pages; gain over a name")},
	})
	all := container.NewHBox(columns[0], look.Gap(24, 0), columns[1], look.Gap(24, 0), columns[2])
	sheet := dialog.NewCustomWithoutButtons(i18n.T("Keys"), container.NewScroll(all), w)
	sheet.SetButtons([]fyne.CanvasObject{
		widget.NewButton(i18n.T("Change keys…"), func() { sheet.Hide(); w.askKeys() }), widget.NewButton(i18n.T("Close"), sheet.Hide),
	})
	w.present(sheet, all.MinSize().Width+50, all.MinSize().Height+120)
}

func (w *window) askKeys() {
	form, entries := widget.NewForm(), map[string]*look.Entry{}
	for _, group := range w.keys.groups {
		for _, a := range group.actions {
			entries[a.id] = look.NewEntry(strings.Join(a.keys, " "))
			form.Append(i18n.T(a.label), entries[a.id])
		}
	}
	problem := look.Paragraph(i18n.T("Separate several keys with spaces."))
	ask := dialog.NewCustomWithoutButtons(i18n.T("Change keys"), container.NewBorder(problem, nil, nil, nil, container.NewVScroll(form)), w)
	use := func(keys map[string][]string) {
		w.remember(func(p *prefs.Preferences) { p.Keys = keys })
		w.keys.bind()
		w.buildMenus()
		ask.Hide()
	}
	ask.SetButtons([]fyne.CanvasObject{
		widget.NewButton(i18n.T("Cancel"), ask.Hide),
		widget.NewButton(i18n.T("Restore the defaults"), func() { use(nil) }),
		&widget.Button{Text: i18n.T("Save"), Importance: widget.HighImportance, OnTapped: func() {
			if keys, err := changedKeys(entries); err != nil {
				problem.Importance = widget.DangerImportance
				problem.SetText(err.Error())
			} else {
				use(keys)
			}
		}},
	})
	w.present(ask, 620, 660)
}

// changedKeys returns the keys that differ from the defaults, or the first mistake.
func changedKeys(entries map[string]*look.Entry) (map[string][]string, error) {
	changed, owners := map[string][]string{}, map[string]string{}
	for _, group := range actionGroups() {
		for _, a := range group.actions {
			typed, err := keys.Parse(entries[a.id].Text)
			if err != nil {
				return nil, errors.New(i18n.T(a.label) + ": " + err.Error())
			}
			for _, key := range typed {
				if owner, taken := owners[key]; taken {
					return nil, errors.New(i18n.Tf("%s is given to both “%s” and “%s”.", key, i18n.T(owner), i18n.T(a.label)))
				}
				owners[key] = a.label
			}
			if !slices.Equal(typed, a.keys) {
				changed[a.id] = typed
			}
		}
	}
	return changed, nil
}
