package ui

import (
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"

	"huso/app/cli"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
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

// editItem is an entry that a read-only window refuses.
func (d *room) editItem(label string, edit func()) *fyne.MenuItem {
	return fyne.NewMenuItem(label, func() {
		if d.Editable() {
			edit()
		}
	})
}

// buildMenus is called again whenever a tick or a label in a menu changes.
func (w *window) buildMenus() {
	help := fyne.NewMenu(i18n.T("Help"), w.keys.item("keys"), fyne.NewMenuItem(i18n.T("About Huso"), func() {
		w.showText("Huso "+cli.VersionName(), i18n.T("Huso is research and teaching software, not a medical device. Its detectors propose; a person decides. "+
			"The manual gives each detector's measured accuracy and its limits."))
	}))
	d := w.desk
	if d == nil {
		w.SetMainMenu(fyne.NewMainMenu(w.fileMenu(), fyne.NewMenu(i18n.T("View"), w.appearanceItems()...), help))
		return
	}
	w.SetMainMenu(fyne.NewMainMenu(
		w.fileMenu(),
		fyne.NewMenu(i18n.T("Edit"), w.items("undo", "redo", separator, "new-mark", "describe", "delete", separator,
			"nudge-earlier", "nudge-later", "shorten", "lengthen", separator, "deselect")...),
		d.viewMenu(), d.scoreMenu(), d.detectMenu(), help,
	))
}

func (w *window) fileMenu() *fyne.Menu {
	var recent []*fyne.MenuItem
	for _, study := range w.prefs.Recent {
		recent = append(recent, fyne.NewMenuItem(filepath.Base(study.Path), func() { w.open(cli.Launch{Path: study.Path}) }))
	}
	items := []*fyne.MenuItem{w.keys.item("open"), look.Submenu(i18n.T("Open recent"), recent), fyne.NewMenuItem(i18n.T("Open the synthetic demo"), w.openDemo)}
	if d := w.desk; d != nil {
		items = append(items, w.items(separator, "import", "export", "report")...)
		items = append(items, fyne.NewMenuItem(i18n.T("Save the scoring elsewhere…"), d.saveElsewhere), fyne.NewMenuItemSeparator(),
			fyne.NewMenuItem(i18n.T("Close the study"), func() {
				w.whenSafe(func() {
					_ = w.closeStudy() // whenSafe has settled what is unsaved
					w.showWelcome("")
				})
			}))
	}
	quit := &fyne.MenuItem{Label: i18n.T("Quit"), IsQuit: true, Action: func() { w.whenSafe(w.Close) }}
	return fyne.NewMenu(i18n.T("File"), append(items, fyne.NewMenuItemSeparator(), quit)...)
}

func (w *window) appearanceItems() []*fyne.MenuItem {
	var themes []*fyne.MenuItem
	for _, t := range [][2]string{{"", i18n.T("As the system")}, {"light", i18n.T("Light")}, {"dark", i18n.T("Dark")}} {
		themes = append(themes, look.ChoiceItem(t[1], w.prefs.Theme == t[0], func() { w.setTheme(t[0]) }))
	}
	var languages []*fyne.MenuItem
	for _, l := range [][2]string{{"", i18n.T("As the system")}, {"en", "English"}, {"es", "Español"}} {
		languages = append(languages, look.ChoiceItem(l[1], w.prefs.Language == l[0], func() { w.setLanguage(l[0]) }))
	}
	return []*fyne.MenuItem{look.Submenu(i18n.T("Theme"), themes), look.Submenu(i18n.T("Language"), languages)}
}

func (d *room) viewMenu() *fyne.Menu {
	w := d.window
	items := []*fyne.MenuItem{
		look.Submenu(i18n.T("Go"), w.items("next-page", "previous-page", "slide-on", "slide-back", "first-epoch", "last-epoch", "go-to")),
		fyne.NewMenuItemSeparator(),
	}
	items = append(items, w.items("page-shorter", "page-longer", "leg-page", "breathing-page", "gain-up", "gain-down", separator, "inspect")...)
	for _, toggle := range []struct {
		id string
		on bool
	}{{"ruler", d.RulerOn}, {"panel", !w.prefs.Window.HidePanel}, {"strip", !w.prefs.Window.HideStrip}} {
		item := w.keys.item(toggle.id)
		item.Checked = toggle.on
		items = append(items, item)
	}
	items = append(items, fyne.NewMenuItemSeparator(), fyne.NewMenuItem(i18n.T("Edit the montage…"), d.editMontage),
		d.editItem(i18n.T("Channel roles, units and start…"), d.editChannels), fyne.NewMenuItemSeparator())
	return fyne.NewMenu(i18n.T("View"), append(items, w.appearanceItems()...)...)
}

func (d *room) scoreMenu() *fyne.Menu {
	items := d.window.items("score-w", "score-n1", "score-n2", "score-n3", "score-r", "unscore", "take", "next-unscored", separator,
		"next-candidate", "previous-candidate", "accept", "reject", separator, "lights-off", "lights-on", "disagreement", separator)
	blind := d.window.keys.item("blind")
	blind.Checked = d.Display.Blind
	items = append(items, d.editItem(i18n.T("Accept suggested stages…"), d.askAcceptSuggestions), blind)
	var lengths []*fyne.MenuItem
	for _, length := range []time.Duration{30 * time.Second, 20 * time.Second} {
		item := d.editItem(words.Length(length), func() { d.SetEpochLength(length) })
		item.Checked = d.Study.Grid().Epoch == length
		lengths = append(lengths, item)
	}
	return fyne.NewMenu(i18n.T("Score"), append(items, look.Submenu(i18n.T("Epoch length"), lengths))...)
}
