package ui

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"

	"huso/annotations"
	"huso/app"
	"huso/app/prefs"
	"huso/app/report"
	"huso/internal/i18n"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

func (d *room) scorerItems() (items []*fyne.MenuItem) {
	if d.Practice != nil {
		return []*fyne.MenuItem{fyne.NewMenuItem(i18n.T("End"), d.endPractice)}
	}
	var renames, overlays []*fyne.MenuItem
	for _, name := range append(d.Study.Scorers(), annotations.AutoScorer) {
		label := name
		if name == annotations.AutoScorer {
			label = i18n.T("The detectors")
		} else {
			items = append(items, look.ChoiceItem(name, name == d.Study.Scoring.Scorer, func() { d.SwitchScorer(name) }))
			renames = append(renames, d.editItem(name+"…", func() { d.askRename(name) }))
		}
		if name != d.Study.Scoring.Scorer {
			overlays = append(
				overlays,
				look.ChoiceItem(label, slices.Contains(d.Display.Overlaid(), name), func() { d.ToggleOverlay(name) }),
			)
		}
	}
	overlays = append(overlays, fyne.NewMenuItemSeparator(), fyne.NewMenuItem(i18n.T("Nobody"), func() { d.Overlay() }))
	return append(
		items,
		fyne.NewMenuItemSeparator(),
		d.sheetItem(i18n.T("New scorer…"), d.askNewScorer),
		look.Submenu(i18n.T("Rename"), renames),
		fyne.NewMenuItemSeparator(),
		look.Submenu(i18n.T("Overlay"), overlays),
		d.sheetItem(i18n.T("Overlay a scoring from a file…"), func() { d.chooseScoring(asReference) }),
		d.window.keys.Plain("disagreement"),
		fyne.NewMenuItem(i18n.T("Agreement…"), d.showAgreement),
		fyne.NewMenuItem(i18n.T("Reliability…"), d.askReliability),
		d.sheetItem(i18n.T("Make a consensus by vote"), d.Vote),
		fyne.NewMenuItem(i18n.T("Edit history…"), d.showHistory),
	)
}

func (d *room) askNewScorer() {
	d.window.ask.Line(dialogs.Question{
		Title:   i18n.T("New scorer"),
		Confirm: i18n.T("Start"),
		Name:    i18n.T("Name"),
		Hint:    i18n.T("Each scorer has their own stages, marks and undo."),
		Answer: func(name string) error {
			err := d.Study.CheckScorerName(name)
			if err == nil {
				d.window.remember(func(p *prefs.Preferences) { p.Scorer = name })
				d.SwitchScorer(name)
			}
			return err
		},
	})
}

func (d *room) askRename(from string) {
	d.window.ask.Line(
		dialogs.Question{Title: i18n.T("Rename"), Confirm: i18n.T("Save"), Name: i18n.T("Name"), Text: from, Answer: func(to string) error {
			return d.Rename(from, to)
		}},
	)
}

func (d *room) showAgreement() {
	if !d.HasOverlay() {
		return
	}
	var pairs []dialogs.Pair
	names := append([]string{d.Study.Scoring.Scorer}, d.Display.Overlaid()...)
	for i, one := range names {
		for _, reference := range names[i+1:] {
			pairs = append(pairs, dialogs.Pair{One: one, Reference: reference, Comparison: d.Study.ComparePair(one, reference)})
		}
	}
	save := func(path string) {
		d.reportSaved(path, app.ExportAgreement(path, d.Study.AgreementRows(filepath.Base(d.Study.Recording.Path), names)))
	}
	d.window.ask.Agreement(pairs, func() {
		d.window.ask.Picture(dialogs.Saving{Title: i18n.T("Agreement"), Path: d.outputPath("_agreement.csv"), Save: save}, ".csv", ".xlsx")
	})
}

func (d *room) showHistory() {
	d.window.ask.History(d.Study.History(), func() {
		d.window.ask.Path(dialogs.Saving{Title: i18n.T("Edit history"), Path: d.outputPath("_history.csv"), Save: func(path string) {
			d.reportSaved(path, d.Study.ExportHistory(path))
		}})
	})
}

// askReliability checks the current scorer against the first who is laid over.
func (d *room) askReliability() {
	if !d.HasOverlay() {
		return
	}
	confirmed := func(scorer string) []annotations.Mark {
		return annotations.Filter{ReviewedOnly: true}.Apply(d.Study.Opinion(scorer).All())
	}
	page := report.ReliabilityPage{Reference: d.Display.Second, Other: d.Study.Scoring.Scorer}
	page.Reliability = app.CheckReliability(confirmed(page.Reference), confirmed(page.Other))
	title := i18n.T("Reliability between scorers")
	saving := dialogs.Saving{Title: title, Path: d.outputPath("_reliability.pdf"), Save: func(path string) {
		d.reportSaved(path, page.Save(path, d.Study.Inputs()))
	}}
	d.window.ask.Line(dialogs.Question{
		Title: title, Confirm: i18n.T("Count"), Name: i18n.T("Pass mark, %"), Text: words.Number(report.UsualPassMark),
		Answer: func(text string) (err error) {
			if page.PassMark, err = strconv.ParseFloat(text, 64); err != nil || !(page.PassMark >= 0 && page.PassMark <= 100) {
				return errors.New(i18n.Tf("a number from %g to %g", 0.0, 100.0))
			}
			d.window.ask.Record(title, page.Lines()[1:], func() { d.window.ask.Picture(saving, ".pdf") })
			return nil
		},
	})
}
