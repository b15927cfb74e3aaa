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
)

func (w *window) showKeys() {
	columns := []*fyne.Container{container.NewVBox(), container.NewVBox(), container.NewVBox()}
	shortest := func() *fyne.Container {
		return slices.MinFunc(columns, func(a, b *fyne.Container) int { return int(a.MinSize().Height - b.MinSize().Height) })
	}
	add := func(title string, rows [][2]string) {
		table := container.New(layout.NewFormLayout())
		for _, row := range rows {
			table.Add(newCaption(row[0], accentTone).bold())
			table.Add(newCaption(row[1], plainTone))
		}
		column := shortest()
		column.Add(heading(title))
		column.Add(table)
	}
	for _, group := range w.keys.groups {
		var rows [][2]string
		for _, a := range group.actions {
			rows = append(rows, [2]string{strings.Join(a.keys, "  "), tr(a.label)})
		}
		add(tr(group.title), rows)
	}
	add(tr("Mouse"), [][2]string{
		{tr("Drag a trace"), tr("New mark")},
		{tr("Drag a mark"), tr("Move it, or one edge")},
		{tr("Click a name"), tr("Select the channel")},
		{tr("Right click"), tr("Mark and channel menus")},
		{tr("Wheel"), tr("Turn pages; gain over a name")},
	})
	all := container.NewHBox(columns[0], gap(24, 0), columns[1], gap(24, 0), columns[2])
	sheet := dialog.NewCustomWithoutButtons(tr("Keys"), container.NewScroll(all), w)
	sheet.SetButtons([]fyne.CanvasObject{
		widget.NewButton(tr("Change keys…"), func() { sheet.Hide(); w.askKeys() }), widget.NewButton(tr("Close"), sheet.Hide),
	})
	w.present(sheet, all.MinSize().Width+50, all.MinSize().Height+120)
}

func (w *window) askKeys() {
	form, entries := widget.NewForm(), map[string]*entry{}
	for _, group := range w.keys.groups {
		for _, a := range group.actions {
			entries[a.id] = newEntry(strings.Join(a.keys, " "))
			form.Append(tr(a.label), entries[a.id])
		}
	}
	problem := paragraph(tr("Separate several keys with spaces."))
	ask := dialog.NewCustomWithoutButtons(tr("Change keys"), container.NewBorder(problem, nil, nil, nil, container.NewVScroll(form)), w)
	use := func(keys map[string][]string) {
		w.remember(func(p *prefs.Preferences) { p.Keys = keys })
		w.keys.bind()
		w.buildMenus()
		ask.Hide()
	}
	ask.SetButtons([]fyne.CanvasObject{
		widget.NewButton(tr("Cancel"), ask.Hide),
		widget.NewButton(tr("Restore the defaults"), func() { use(nil) }),
		&widget.Button{Text: tr("Save"), Importance: widget.HighImportance, OnTapped: func() {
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
func changedKeys(entries map[string]*entry) (map[string][]string, error) {
	changed, owners := map[string][]string{}, map[string]string{}
	for _, group := range actionGroups() {
		for _, a := range group.actions {
			keys, err := parseKeys(entries[a.id].Text)
			if err != nil {
				return nil, errors.New(tr(a.label) + ": " + err.Error())
			}
			for _, key := range keys {
				if owner, taken := owners[key]; taken {
					return nil, errors.New(trf("%s is given to both “%s” and “%s”.", key, tr(owner), tr(a.label)))
				}
				owners[key] = a.label
			}
			if !slices.Equal(keys, a.keys) {
				changed[a.id] = keys
			}
		}
	}
	return changed, nil
}
