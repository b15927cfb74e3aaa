package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/viewer"
)

// comparisonItems are the scorer menu's entries about other people's work.
func (d *room) comparisonItems() []*fyne.MenuItem {
	others := []*fyne.MenuItem{look.ChoiceItem(i18n.T("Nobody"), d.Display.Second == "", func() { d.Overlay("") })}
	for _, name := range d.Study.Scorers() {
		if name != d.Study.Scoring.Scorer {
			others = append(others, look.ChoiceItem(name, name == d.Display.Second, func() { d.Overlay(name) }))
		}
	}
	return []*fyne.MenuItem{
		fyne.NewMenuItemSeparator(), look.Submenu(i18n.T("Overlay"), others),
		d.editItem(i18n.T("Overlay a scoring from a file…"), func() {
			d.window.chooseFile(func(path string) { d.importAs(asReference, path, formats.Options{}) })
		}),
		fyne.NewMenuItem(i18n.T("Next disagreement"), d.NextDisagreement), fyne.NewMenuItem(i18n.T("Agreement…"), d.showAgreement),
		fyne.NewMenuItem(i18n.T("Edit history…"), d.showHistory),
	}
}

func (d *room) showAgreement() {
	if !d.HasOverlay() {
		return
	}
	c := d.Study.Compare(d.Display.Second)
	matrix := container.NewGridWithColumns(6, look.Gap(0, 0))
	for _, stage := range annotations.Stages {
		matrix.Add(look.NewCaption(stage.String(), look.Faint))
	}
	for k, row := range c.Stages.Confusion {
		matrix.Add(look.NewCaption(annotations.Stages[k].String(), look.Faint))
		for j, count := range row {
			cell := look.NewCaption(fmt.Sprint(count), look.Plain)
			if j == k {
				cell = look.NewCaption(fmt.Sprint(count), look.Accent).Bold()
			}
			matrix.Add(cell)
		}
	}
	body := container.NewVBox(look.Heading(i18n.Tf("Kappa %s over the %d epochs that both scored", i18n.T(c.Stages.Kappa.String()), c.Stages.Epochs)),
		look.Paragraph(i18n.Tf("Rows: %s. Columns: %s.", d.Display.Second, d.Study.Scoring.Scorer)), matrix)
	for i, a := range c.Events {
		body.Add(look.Paragraph(i18n.Tf("%s: F1 %s; %d matched, %d extra, %d missed", viewer.TypeName(c.Types[i]), a.F1, a.TP, a.FP, a.FN)))
	}
	d.window.present(dialog.NewCustom(i18n.T("Agreement"), i18n.T("Close"), container.NewVScroll(body), d.window), 560, 460)
}

func (d *room) scorerItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, name := range d.Study.Scorers() {
		items = append(items, look.ChoiceItem(name, name == d.Study.Scoring.Scorer, func() { d.SwitchScorer(name) }))
	}
	items = append(items, fyne.NewMenuItemSeparator(), d.editItem(i18n.T("New scorer…"), func() {
		name := look.NameEntry("")
		d.window.showForm(i18n.T("New scorer"), i18n.T("Start"), []*widget.FormItem{
			{Text: i18n.T("Name"), Widget: name, HintText: i18n.T("Each scorer has their own stages, marks and undo.")},
		}, func() {
			scorer := strings.TrimSpace(name.Text)
			if scorer == annotations.AutoScorer {
				d.Say(i18n.T("That name is kept for the detectors."))
				return
			}
			d.window.remember(func(p *prefs.Preferences) { p.Scorer = scorer })
			d.SwitchScorer(scorer)
		})
	}))
	return append(items, d.comparisonItems()...)
}
