package ui

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/viewer"
)

// offerScorings looks for scorings beside the recording, and inside it, and offers them in a bar.
func (d *desk) offerScorings() {
	r := d.study.Recording
	app.Aside(d.study.Jobs, func(context.Context) (app.Beside, error) {
		beside := app.FindBeside(r)
		if app.HoldsScoring(r) {
			beside.Paths = append(beside.Paths, r.Path)
		}
		return beside, nil
	}, func(beside app.Beside, _ error) {
		d.offers = beside.Paths
		d.showOffer()
		if !d.study.HoldsDecisions() {
			d.warn("beside", beside.Unused)
		}
	})
}

// showOffer shows one scoring at a time, so that a folder full of them leaves room for the traces.
func (d *desk) showOffer() {
	const id = "offer"
	if d.offers = slices.DeleteFunc(d.offers, d.study.Declined); len(d.offers) == 0 {
		d.notices.hide(id)
		return
	}
	r, path := d.study.Recording, d.offers[0]
	text := trf("A scoring lies beside this recording: %s", filepath.Base(path))
	if path == r.Path && r.Synthetic {
		text = tr("This night is synthetic. It carries the stages that it was generated from.")
	} else if path == r.Path {
		text = tr("This recording carries annotations of its own.")
	}
	if len(d.offers) > 1 {
		text += "  " + trf("(and %d more)", len(d.offers)-1)
	}
	d.notices.show(id, notice{text: text, lasting: true, buttons: []noticeButton{
		{tr("Import"), func() { d.importScoring(path, formats.Options{}) }},
		{tr("Compare with it"), func() { d.importAs(asReference, path, formats.Options{}) }},
		{tr("No, thanks"), func() { d.study.Decline(path); d.showOffer() }},
	}})
}

func (d *desk) chooseScoring() {
	d.window.chooseFile(func(path string) { d.importScoring(path, formats.Options{}) })
}

func (d *desk) importScoring(path string, options formats.Options) {
	d.importAs(d.study.Scoring.Scorer, path, options)
}

// asReference stands for a scorer that is made for the purpose.
const asReference = ""

// importAs reads a file into a scorer's marks, asking first what the file leaves open. Another scorer's are overlaid.
func (d *desk) importAs(scorer, path string, options formats.Options) {
	if !d.editable() {
		return
	}
	labels, err := app.Labels()
	if err != nil {
		d.window.showError(tr("This scoring cannot be imported"), err)
		return
	}
	options.Labels = labels
	file, err := app.ReadScoring(path, options, d.study.Recording)
	if choice, ok := errors.AsType[*formats.ChoiceError](err); ok {
		pick := widget.NewSelect(choice.Choices, nil)
		pick.SetSelectedIndex(0)
		d.window.showForm(tr("This file holds several scorings"), tr("Import"), []*widget.FormItem{widget.NewFormItem(tr("Scorer or run"), pick)}, func() {
			options.Scorer = pick.Selected
			d.importAs(scorer, path, options)
		})
		return
	}
	if _, ok := errors.AsType[*formats.CodesError](err); ok {
		d.askStageCodes(scorer, path, options)
		return
	}
	if err != nil {
		d.window.showError(tr("This scoring cannot be imported"), err)
		return
	}
	if len(file.Warnings) == 0 && file.Account.Count(formats.Counted) == file.Account.Rows {
		d.takeFile(scorer, path, file)
		return
	}
	d.previewImport(path, options, file, func(file formats.File) { d.takeFile(scorer, path, file) })
}

func (d *desk) takeFile(scorer, path string, file formats.File) {
	if scorer == asReference {
		scorer = d.study.ReferenceFor(tr("reference"), file)
	}
	if rivals := d.study.Rivals(file, scorer); len(rivals) > 0 {
		d.askWhichVersion(path, file, rivals)
		return
	}
	added, skipped := d.study.Import(path, file, scorer)
	d.afterImport(scorer, file, added, skipped)
}

// askWhichVersion keeps two versions of the same marks from being added up.
func (d *desk) askWhichVersion(path string, file formats.File, rivals []annotations.Type) {
	var names []string
	for _, t := range rivals {
		if len(annotations.OfTypes(file.Marks, t)) > 0 {
			names = append(names, viewer.TypeName(t))
		}
	}
	question := trf("You have marks of these kinds already, and %s has others: %s. Added up, they would count twice.", filepath.Base(path), strings.Join(names, ", "))
	d.window.choose(tr("Two versions of the same marks"), question, []noticeButton{
		{tr("Replace mine"), func() {
			added, skipped := d.study.ImportInstead(path, file, rivals)
			d.afterImport(d.study.Scoring.Scorer, file, added, skipped)
		}},
		{tr("Compare with it"), func() {
			scorer := d.study.ReferenceFor(tr("reference"), file)
			added, skipped := d.study.Import(path, file, scorer)
			d.afterImport(scorer, file, added, skipped)
		}},
	})
}

func (d *desk) afterImport(scorer string, file formats.File, added, skipped int) {
	d.warn("import", file.Warnings)
	d.showOffer()
	if d.goToEpoch(d.epoch); scorer != d.study.Scoring.Scorer {
		d.overlay(scorer)
		return
	}
	d.say(trf("Imported %d marks and stages; %d were there already. %s takes it back.", added, skipped, d.window.keys.first("undo")))
}
