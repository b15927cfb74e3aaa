package ui

import (
	"fyne.io/fyne/v2"

	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/ui/internal/look"
)

func (d *room) detectMenu() *fyne.Menu {
	items := []*fyne.MenuItem{d.editItem(i18n.T("Run all"), func() {
		for _, detector := range detectors.Allowed(d.Study.Recording) {
			d.Detect(detector, d.Study.UsualRequest(detector), false)
		}
	}), fyne.NewMenuItemSeparator()}
	for _, detector := range detectors.All {
		items = append(items, d.editItem(i18n.T(detector.Title)+"…", func() { d.askDetector(detector) }))
	}
	items = append(items, fyne.NewMenuItemSeparator(), look.Submenu(i18n.T("Learn from my review"), d.learnItems()), fyne.NewMenuItem(i18n.T("Stop"), d.Study.Jobs.CancelAll))
	return fyne.NewMenu(i18n.T("Detect"), items...)
}
