package ui

import (
	"context"
	"errors"
	"slices"

	"fyne.io/fyne/v2"

	"huso/app/detectors"
)

func (d *desk) detectMenu() *fyne.Menu {
	items := []*fyne.MenuItem{d.editItem(tr("Run all"), func() {
		for _, detector := range detectors.Allowed(d.study.Recording) {
			d.detect(detector, d.study.UsualRequest(detector), false)
		}
	}), fyne.NewMenuItemSeparator()}
	for _, detector := range detectors.All {
		items = append(items, d.editItem(tr(detector.Title)+"…", func() { d.askDetector(detector) }))
	}
	items = append(items, fyne.NewMenuItemSeparator(), submenu(tr("Learn from my review"), d.learnItems()), fyne.NewMenuItem(tr("Stop"), d.study.Jobs.CancelAll))
	return fyne.NewMenu(tr("Detect"), items...)
}

func (d *desk) detectWhatIsMissing() {
	if d.study.SaveStatus().ReadOnly {
		return
	}
	for _, detector := range d.study.NotYetRun() {
		d.detect(detector, d.study.UsualRequest(detector), false)
	}
}

// detect runs a detector in the background. If it was asked for by name, its marks are put under review.
func (d *desk) detect(detector *detectors.Detector, request detectors.Request, byName bool) {
	d.study.Detect(detector, request, func(result detectors.Result, err error) {
		title := tr(detector.Title)
		switch {
		case errors.Is(err, context.Canceled):
			d.say(tr("Detection was stopped; the Detect menu starts it again."))
			return
		case err != nil:
			result.Warnings = []string{title + ": " + errorText(err)}
		case byName:
			d.batch(func() {
				if !detector.Types[0].IsStage() {
					d.review.setType(detector.Types[0])
				}
			})
			d.say(trf("%s: %d found.", title, len(result.Marks)))
		}
		for _, warning := range result.Warnings {
			if !slices.Contains(d.warnings, warning) || byName {
				d.warnings = slices.Insert(slices.DeleteFunc(d.warnings, func(old string) bool { return old == warning }), 0, warning)
				d.warn("recording", d.warnings)
			}
		}
	})
}
