package ui

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/prefs"
	"huso/viewer"
)

// comparisonItems are the scorer menu's entries about other people's work.
func (d *desk) comparisonItems() []*fyne.MenuItem {
	others := []*fyne.MenuItem{choiceItem(tr("Nobody"), d.display.Second == "", func() { d.overlay("") })}
	for _, name := range d.study.Scorers() {
		if name != d.study.Scoring.Scorer {
			others = append(others, choiceItem(name, name == d.display.Second, func() { d.overlay(name) }))
		}
	}
	return []*fyne.MenuItem{
		fyne.NewMenuItemSeparator(), submenu(tr("Overlay"), others),
		d.editItem(tr("Overlay a scoring from a file…"), func() {
			d.window.chooseFile(func(path string) { d.importAs(asReference, path, formats.Options{}) })
		}),
		fyne.NewMenuItem(tr("Next disagreement"), d.nextDisagreement), fyne.NewMenuItem(tr("Agreement…"), d.showAgreement),
		fyne.NewMenuItem(tr("Edit history…"), d.showHistory),
	}
}

func (d *desk) overlay(scorer string) {
	d.display.Second, d.marksChanged, d.disagreement = scorer, true, -1
	d.refresh()
}

func (d *desk) hasOverlay() bool {
	if d.display.Second == "" {
		d.say(tr("Overlay a second scoring first, from the Scorer menu."))
	}
	return d.display.Second != ""
}

func (d *desk) nextDisagreement() {
	if !d.hasOverlay() {
		return
	}
	all, from := d.study.Compare(d.display.Second).Disagreements, d.position
	if d.span().Contains(d.disagreement) {
		from = d.disagreement + 1
	}
	if len(all) == 0 {
		d.say(tr("The two scorings agree wherever both have scored."))
		return
	}
	i := max(0, slices.IndexFunc(all, func(m annotations.Mark) bool { return m.Onset >= from }))
	d.disagreement = all[i].Onset
	d.reveal(all[i].Span())
	d.say(trf("Disagreement %d of %d: %s at %s", i+1, len(all), viewer.TypeName(all[i].Type), viewer.Clock(d.study.Recording.Start, all[i].Onset)))
}

func (d *desk) showAgreement() {
	if !d.hasOverlay() {
		return
	}
	c := d.study.Compare(d.display.Second)
	matrix := container.NewGridWithColumns(6, gap(0, 0))
	for _, stage := range annotations.Stages {
		matrix.Add(newCaption(stage.String(), faintTone))
	}
	for k, row := range c.Stages.Confusion {
		matrix.Add(newCaption(annotations.Stages[k].String(), faintTone))
		for j, count := range row {
			cell := newCaption(fmt.Sprint(count), plainTone)
			if j == k {
				cell = newCaption(fmt.Sprint(count), accentTone).bold()
			}
			matrix.Add(cell)
		}
	}
	body := container.NewVBox(heading(trf("Kappa %s over the %d epochs that both scored", tr(c.Stages.Kappa.String()), c.Stages.Epochs)),
		paragraph(trf("Rows: %s. Columns: %s.", d.display.Second, d.study.Scoring.Scorer)), matrix)
	for i, a := range c.Events {
		body.Add(paragraph(trf("%s: F1 %s; %d matched, %d extra, %d missed", viewer.TypeName(c.Types[i]), a.F1, a.TP, a.FP, a.FN)))
	}
	d.window.present(dialog.NewCustom(tr("Agreement"), tr("Close"), container.NewVScroll(body), d.window), 560, 460)
}

func (d *desk) scorerItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, name := range d.study.Scorers() {
		items = append(items, choiceItem(name, name == d.study.Scoring.Scorer, func() { d.switchScorer(name) }))
	}
	items = append(items, fyne.NewMenuItemSeparator(), d.editItem(tr("New scorer…"), func() {
		name := nameEntry("")
		d.window.showForm(tr("New scorer"), tr("Start"), []*widget.FormItem{
			{Text: tr("Name"), Widget: name, HintText: tr("Each scorer has their own stages, marks and undo.")},
		}, func() {
			scorer := strings.TrimSpace(name.Text)
			if scorer == annotations.AutoScorer {
				d.say(tr("That name is kept for the detectors."))
				return
			}
			d.window.remember(func(p *prefs.Preferences) { p.Scorer = scorer })
			d.switchScorer(scorer)
		})
	}))
	return append(items, d.comparisonItems()...)
}

func (d *desk) switchScorer(name string) {
	d.batch(func() {
		if d.selected = 0; d.display.Second == name {
			d.display.Second = d.study.Scoring.Scorer
		}
		d.study.Jobs.CancelAll()
		d.study.SwitchScorer(name)
		d.goToEpoch(d.epoch)
	})
	d.detectWhatIsMissing()
}
