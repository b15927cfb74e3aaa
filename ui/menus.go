package ui

import (
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"

	"huso/app/cli"
)

const separator = "-"

func (w *window) items(ids ...string) []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, id := range ids {
		if id == separator {
			items = append(items, fyne.NewMenuItemSeparator())
		} else {
			items = append(items, w.keys.item(id))
		}
	}
	return items
}

func choiceItem(label string, chosen bool, choose func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, Checked: chosen, Action: choose}
}

func submenu(label string, items []*fyne.MenuItem) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, ChildMenu: fyne.NewMenu("", items...), Disabled: len(items) == 0}
}

// editItem is an entry that a read-only window refuses.
func (d *desk) editItem(label string, edit func()) *fyne.MenuItem {
	return fyne.NewMenuItem(label, func() {
		if d.editable() {
			edit()
		}
	})
}

// buildMenus is called again whenever a tick or a label in a menu changes.
func (w *window) buildMenus() {
	help := fyne.NewMenu(tr("Help"), w.keys.item("keys"), fyne.NewMenuItem(tr("About Huso"), func() {
		w.showText("Huso "+cli.VersionName(), tr("Huso is research and teaching software, not a medical device. Its detectors propose; a person decides. "+
			"The manual gives each detector's measured accuracy and its limits."))
	}))
	d := w.desk
	if d == nil {
		w.SetMainMenu(fyne.NewMainMenu(w.fileMenu(), fyne.NewMenu(tr("View"), w.appearanceItems()...), help))
		return
	}
	w.SetMainMenu(fyne.NewMainMenu(
		w.fileMenu(),
		fyne.NewMenu(tr("Edit"), w.items("undo", "redo", separator, "new-mark", "describe", "delete", separator,
			"nudge-earlier", "nudge-later", "shorten", "lengthen", separator, "deselect")...),
		d.viewMenu(), d.scoreMenu(), d.detectMenu(), help,
	))
}

func (w *window) fileMenu() *fyne.Menu {
	var recent []*fyne.MenuItem
	for _, study := range w.prefs.Recent {
		recent = append(recent, fyne.NewMenuItem(filepath.Base(study.Path), func() { w.open(cli.Launch{Path: study.Path}) }))
	}
	items := []*fyne.MenuItem{w.keys.item("open"), submenu(tr("Open recent"), recent), fyne.NewMenuItem(tr("Open the synthetic demo"), w.openDemo)}
	if d := w.desk; d != nil {
		items = append(items, w.items(separator, "import", "export", "report")...)
		items = append(items, fyne.NewMenuItem(tr("Save the scoring elsewhere…"), d.saveElsewhere), fyne.NewMenuItemSeparator(),
			fyne.NewMenuItem(tr("Close the study"), func() {
				w.whenSafe(func() {
					_ = w.closeStudy() // whenSafe has settled what is unsaved
					w.showWelcome("")
				})
			}))
	}
	quit := &fyne.MenuItem{Label: tr("Quit"), IsQuit: true, Action: func() { w.whenSafe(w.Close) }}
	return fyne.NewMenu(tr("File"), append(items, fyne.NewMenuItemSeparator(), quit)...)
}

func (w *window) appearanceItems() []*fyne.MenuItem {
	var themes []*fyne.MenuItem
	for _, t := range [][2]string{{"", tr("As the system")}, {"light", tr("Light")}, {"dark", tr("Dark")}} {
		themes = append(themes, choiceItem(t[1], w.prefs.Theme == t[0], func() { w.setTheme(t[0]) }))
	}
	var languages []*fyne.MenuItem
	for _, l := range [][2]string{{"", tr("As the system")}, {"en", "English"}, {"es", "Español"}} {
		languages = append(languages, choiceItem(l[1], w.prefs.Language == l[0], func() { w.setLanguage(l[0]) }))
	}
	return []*fyne.MenuItem{submenu(tr("Theme"), themes), submenu(tr("Language"), languages)}
}

func (d *desk) viewMenu() *fyne.Menu {
	w := d.window
	items := []*fyne.MenuItem{
		submenu(tr("Go"), w.items("next-page", "previous-page", "slide-on", "slide-back", "first-epoch", "last-epoch", "go-to")),
		fyne.NewMenuItemSeparator(),
	}
	items = append(items, w.items("page-shorter", "page-longer", "leg-page", "breathing-page", "gain-up", "gain-down", separator, "inspect")...)
	for _, toggle := range []struct {
		id string
		on bool
	}{{"ruler", d.rulerOn}, {"panel", !w.prefs.Window.HidePanel}, {"strip", !w.prefs.Window.HideStrip}} {
		item := w.keys.item(toggle.id)
		item.Checked = toggle.on
		items = append(items, item)
	}
	items = append(items, fyne.NewMenuItemSeparator(), fyne.NewMenuItem(tr("Edit the montage…"), d.editMontage),
		d.editItem(tr("Channel roles, units and start…"), d.editChannels), fyne.NewMenuItemSeparator())
	return fyne.NewMenu(tr("View"), append(items, w.appearanceItems()...)...)
}

func (d *desk) scoreMenu() *fyne.Menu {
	items := d.window.items("score-w", "score-n1", "score-n2", "score-n3", "score-r", "unscore", "take", "next-unscored", separator,
		"next-candidate", "previous-candidate", "accept", "reject", separator, "lights-off", "lights-on", "disagreement", separator)
	blind := d.window.keys.item("blind")
	blind.Checked = d.display.Blind
	items = append(items, d.editItem(tr("Accept suggested stages…"), d.askAcceptSuggestions), blind)
	var lengths []*fyne.MenuItem
	for _, length := range []time.Duration{30 * time.Second, 20 * time.Second} {
		item := d.editItem(lengthName(length), func() { d.setEpochLength(length) })
		item.Checked = d.study.Grid().Epoch == length
		lengths = append(lengths, item)
	}
	return fyne.NewMenu(tr("Score"), append(items, submenu(tr("Epoch length"), lengths))...)
}
