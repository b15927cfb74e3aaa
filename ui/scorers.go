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
			d.window.chooseFile(func(path string) { d.importAs(tr("reference"), path, formats.Options{}) })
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
			matrix.Add(newCaption(fmt.Sprint(count), map[bool]tone{true: accentTone}[j == k]))
		}
	}
	body := container.NewVBox(heading(trf("Kappa %s over the %d epochs that both scored", tr(c.Stages.Kappa.String()), c.Stages.Epochs)),
		paragraph(trf("Rows: %s. Columns: %s.", d.display.Second, d.study.Scoring.Scorer)), matrix)
	for i, a := range c.Events {
		body.Add(paragraph(trf("%s: F1 %s; %d matched, %d extra, %d missed", viewer.TypeName(c.Types[i]), a.F1, a.TP, a.FP, a.FN)))
	}
	d.window.present(dialog.NewCustom(tr("Agreement"), tr("Close"), container.NewVScroll(body), d.window), 560, 460)
}

func (d *desk) showHistory() {
	rows := d.study.History()
	slices.Reverse(rows)
	list := widget.NewList(func() int { return len(rows) }, func() fyne.CanvasObject { return newCaption("", plainTone).fixed(600) },
		func(i widget.ListItemID, object fyne.CanvasObject) {
			if line, ok := object.(*caption); ok {
				r := rows[i]
				line.set(viewer.OneLine(fmt.Sprintf("%s · %s · %s %s: %s » %s",
					strings.Replace(r[0][:19], "T", " ", 1), r[1], actionName(annotations.Action(r[2])), r[3], r[4], r[5]), 200), plainTone)
			}
		})
	d.window.present(dialog.NewCustomConfirm(tr("Edit history"), tr("Export…"), tr("Close"), list, func(export bool) {
		if export {
			d.window.askPath(&saveRequest{title: tr("Edit history"), path: d.outputPath("_history.csv"), save: func(path string) {
				d.reportSaved(path, d.study.ExportHistory(path))
			}})
		}
	}, d.window), 1150, 600)
}
