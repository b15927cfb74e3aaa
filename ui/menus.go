package ui

import (
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"huso/app/cli"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/desk"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

const separator = "-"

// items returns actions as menu entries. ticked are shown as switched on.
func (w *window) items(ids string, ticked ...map[string]bool) (items []*fyne.MenuItem) {
	for id := range strings.FieldsSeq(ids) {
		item := fyne.NewMenuItemSeparator()
		if id != separator {
			item = w.keys.Item(id)
			item.Checked = len(ticked) > 0 && ticked[0][id]
		}
		items = append(items, item)
	}
	return items
}

// buildMenus is called again whenever a tick or a label in a menu changes.
func (w *window) buildMenus() {
	help := fyne.NewMenu(i18n.T("Help"), w.keys.Item("keys"), fyne.NewMenuItem(i18n.T("Manual"), w.showManual),
		fyne.NewMenuItem(i18n.T("Take a short tour"), w.openTour), fyne.NewMenuItem(i18n.T("About Huso"), func() {
			w.ask.Text(
				"Huso "+cli.VersionName(),
				i18n.T("Huso is research and teaching software, not a medical device. Its detectors propose; a person decides. "+
					"The manual gives each detector's measured accuracy and its limits."),
			)
		}))
	d := w.desk
	if d == nil {
		w.SetMainMenu(fyne.NewMainMenu(w.fileMenu(), fyne.NewMenu(i18n.T("View"), w.appearanceItems()...), help))
		return
	}
	edit := append(w.items("undo redo - new-mark describe delete note - nudge-earlier nudge-later shorten lengthen - deselect -"),
		fyne.NewMenuItem(i18n.T("The laboratory's own types…"), w.editOwnTypes))
	w.SetMainMenu(fyne.NewMainMenu(w.fileMenu(), fyne.NewMenu(i18n.T("Edit"), edit...), d.viewMenu(), d.scoreMenu(), d.detectMenu(), help))
}

func (w *window) fileMenu() *fyne.Menu {
	var recent []*fyne.MenuItem
	for _, study := range w.prefs.Recent {
		recent = append(recent, fyne.NewMenuItem(filepath.Base(study.Path), func() { w.open(cli.Launch{Path: study.Path}) }))
	}
	items := append(
		w.items("open"),
		fyne.NewMenuItem(i18n.T("Open a folder…"), w.chooseFolder),
		look.Submenu(i18n.T("Open recent"), recent),
		fyne.NewMenuItem(i18n.T("Open the synthetic demo"), func() { w.openDemo(nil) }),
	)
	if d := w.desk; d != nil {
		items = slices.Concat(items, w.items("- studies next-study - import export save-page -"), d.reportItems(), w.items(separator))
		items = append(
			items,
			fyne.NewMenuItem(i18n.T("Save the scoring elsewhere…"), d.saveElsewhere),
			fyne.NewMenuItem(i18n.T("Close the study"), func() {
				w.whenSafe(func() {
					_ = w.closeStudy() // whenSafe has settled what is unsaved
					w.showStart()
				})
			}),
		)
	}
	quit := &fyne.MenuItem{Label: i18n.T("Quit"), IsQuit: true, Action: func() { w.whenSafe(w.Close) }}
	return fyne.NewMenu(i18n.T("File"), append(items, fyne.NewMenuItemSeparator(), quit)...)
}

func (w *window) appearanceItems() []*fyne.MenuItem {
	var themes, languages []*fyne.MenuItem
	for _, t := range [][2]string{{"", i18n.T("As the system")}, {"light", i18n.T("Light")}, {"dark", i18n.T("Dark")}} {
		themes = append(themes, look.ChoiceItem(t[1], w.prefs.Theme == t[0], func() { w.setTheme(t[0]) }))
	}
	for _, l := range [][2]string{{"", i18n.T("As the system")}, {"en", "English"}, {"es", "Español"}} {
		languages = append(languages, look.ChoiceItem(l[1], w.prefs.Language == l[0], func() { w.setLanguage(l[0]) }))
	}
	return []*fyne.MenuItem{look.Submenu(i18n.T("Theme"), themes), look.Submenu(i18n.T("Language"), languages)}
}

func (d *room) viewMenu() *fyne.Menu {
	w := d.window
	on := map[string]bool{"split": d.Split(), "ruler": d.RulerOn, "panel": !w.prefs.Window.HidePanel, "strip": !w.prefs.Window.HideStrip}
	items := slices.Concat(
		[]*fyne.MenuItem{
			look.Submenu(
				i18n.T("Go"),
				w.items("next-page previous-page slide-on slide-back next-lower previous-lower first-epoch last-epoch go-to"),
			),
		},
		w.items(
			"- page-shorter page-longer split lower-shorter lower-longer gain-up gain-down - inspect ruler sigma video panel strip -",
			on,
		),
		[]*fyne.MenuItem{
			fyne.NewMenuItem(i18n.T("Choose a video…"), d.chooseVideo),
			fyne.NewMenuItem(i18n.T("Edit the montage…"), d.editMontage),
			d.editItem(i18n.T("Channel roles, units and start…"), d.editChannels),
			d.editItem(i18n.T("Leads…"), d.editLeads),
		},
	)
	if len(d.Study.Recording.WithRole(recording.Chin)) > 0 {
		items = append(items, w.items("atonia", map[string]bool{"atonia": d.ShowsAtonia()})...)
	}
	if len(d.Study.Recording.WithRole(recording.Position)) > 0 {
		items = append(items, d.editItem(i18n.T("Position codes…"), d.askPositionCodes))
	}
	return fyne.NewMenu(i18n.T("View"), slices.Concat(items, w.items(separator), w.appearanceItems())...)
}

func (d *room) scoreMenu() *fyne.Menu {
	w := d.window
	on := map[string]bool{"gallery": d.Gallery.Open, "blind": d.Display.Blind, "pass-" + d.Pass.ID: true}
	ofTheKind := ""
	if _, naps := d.Study.Protocol().Kind.Naps(); naps {
		ofTheKind = "next-trial"
	} else if d.Study.Protocol().Kind.Titrates() {
		ofTheKind = "pressure"
	}
	var lengths []*fyne.MenuItem
	for _, length := range []time.Duration{30 * time.Second, 20 * time.Second} {
		lengths = append(
			lengths,
			look.ChoiceItem(words.Length(length), d.Study.Grid().Epoch == length, d.edit(func() { d.SetEpochLength(length) })),
		)
	}
	return fyne.NewMenu(i18n.T("Score"), slices.Concat(
		w.items("pass-stages pass-arousals pass-breathing pass-legs pass-waves gallery finish -", on),
		[]*fyne.MenuItem{
			look.Submenu(i18n.T("Stage"), w.items("score-w score-n1 score-n2 score-n3 score-r unscore take next-unscored")),
			look.Submenu(i18n.T("Kind of breathing event"), w.items("obstructive central mixed hypopnea rera")),
		},
		w.items("next-candidate previous-candidate accept reject - lights-off lights-on position "+ofTheKind+" disagreement - blind", on),
		[]*fyne.MenuItem{
			look.Submenu(i18n.T("Kind of study"), d.kindItems()), look.Submenu(i18n.T("Epoch length"), lengths),
			fyne.NewMenuItemSeparator(), fyne.NewMenuItem(i18n.T("Practice…"), d.askPractice),
		},
	)...)
}

func (d *room) lengthItems() (items []*fyne.MenuItem) {
	for _, length := range desk.PageLengths {
		if !d.Split() || length <= time.Minute {
			items = append(
				items,
				look.ChoiceItem(words.Length(length), length == d.Length && d.Speed() == 0, func() { d.SetPageLength(length) }),
			)
		}
	}
	items = append(items, d.speedMenu(), fyne.NewMenuItemSeparator(), look.ChoiceItem(i18n.T("Two panes"), d.Split(), d.ToggleSplit))
	for _, length := range desk.LowerLengths {
		if d.Split() {
			items = append(
				items,
				look.ChoiceItem(i18n.Tf("%s below", words.Length(length)), length == d.Lower.Length(), func() { d.SetLowerLength(length) }),
			)
		}
	}
	return items
}
