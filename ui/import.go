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
	"huso/internal/i18n"
	"huso/viewer"
)

// offerScorings looks for scorings beside the recording, and inside it, and offers them in a bar.
func (d *room) offerScorings() {
	r := d.Study.Recording
	app.Aside(d.Study.Jobs, func(context.Context) (app.Beside, error) {
		beside := app.FindBeside(r)
		if app.HoldsScoring(r) {
			beside.Paths = append(beside.Paths, r.Path)
		}
		return beside, nil
	}, func(beside app.Beside, _ error) {
		d.offers = beside.Paths
		d.showOffer()
		if !d.Study.HoldsDecisions() {
			d.warn("beside", beside.Unused)
		}
	})
}

// showOffer shows one scoring at a time, so that a folder full of them leaves room for the traces.
func (d *room) showOffer() {
	const id = "offer"
	if d.offers = slices.DeleteFunc(d.offers, d.Study.Declined); len(d.offers) == 0 {
		d.notices.hide(id)
		return
	}
	r, path := d.Study.Recording, d.offers[0]
	text := i18n.Tf("A scoring lies beside this recording: %s", filepath.Base(path))
	if path == r.Path && r.Synthetic {
		text = i18n.T("This night is synthetic. It carries the stages that it was generated from.")
	} else if path == r.Path {
		text = i18n.T("This recording carries annotations of its own.")
	}
	if len(d.offers) > 1 {
		text += "  " + i18n.Tf("(and %d more)", len(d.offers)-1)
	}
	d.notices.show(id, notice{text: text, lasting: true, buttons: []noticeButton{
		{i18n.T("Import"), func() { d.importScoring(path, formats.Options{}) }},
		{i18n.T("Compare with it"), func() { d.importAs(asReference, path, formats.Options{}) }},
		{i18n.T("No, thanks"), func() { d.Study.Decline(path); d.showOffer() }},
	}})
}

func (d *room) chooseScoring() {
	d.window.chooseFile(func(path string) { d.importScoring(path, formats.Options{}) })
}

func (d *room) importScoring(path string, options formats.Options) {
	d.importAs(d.Study.Scoring.Scorer, path, options)
}

// asReference stands for a scorer that is made for the purpose.
const asReference = ""

// importAs reads a file into a scorer's marks, asking first what the file leaves open. Another scorer's are overlaid.
func (d *room) importAs(scorer, path string, options formats.Options) {
	if !d.Editable() {
		return
	}
	labels, err := app.Labels()
	if err != nil {
		d.window.showError(i18n.T("This scoring cannot be imported"), err)
		return
	}
	options.Labels = labels
	file, err := app.ReadScoring(path, options, d.Study.Recording)
	if choice, ok := errors.AsType[*formats.ChoiceError](err); ok {
		pick := widget.NewSelect(choice.Choices, nil)
		pick.SetSelectedIndex(0)
		d.window.showForm(i18n.T("This file holds several scorings"), i18n.T("Import"), []*widget.FormItem{widget.NewFormItem(i18n.T("Scorer or run"), pick)}, func() {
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
		d.window.showError(i18n.T("This scoring cannot be imported"), err)
		return
	}
	if len(file.Warnings) == 0 && file.Account.Count(formats.Counted) == file.Account.Rows {
		d.takeFile(scorer, path, file)
		return
	}
	d.previewImport(path, options, file, func(file formats.File) { d.takeFile(scorer, path, file) })
}

func (d *room) takeFile(scorer, path string, file formats.File) {
	if scorer == asReference {
		scorer = d.Study.ReferenceFor(i18n.T("reference"), file)
	}
	if rivals := d.Study.Rivals(file, scorer); len(rivals) > 0 {
		d.askWhichVersion(path, file, rivals)
		return
	}
	added, skipped := d.Study.Import(path, file, scorer)
	d.afterImport(scorer, file, added, skipped)
}

// askWhichVersion keeps two versions of the same marks from being added up.
func (d *room) askWhichVersion(path string, file formats.File, rivals []annotations.Type) {
	var names []string
	for _, t := range rivals {
		if len(annotations.OfTypes(file.Marks, t)) > 0 {
			names = append(names, viewer.TypeName(t))
		}
	}
	question := i18n.Tf("You have marks of these kinds already, and %s has others: %s. Added up, they would count twice.", filepath.Base(path), strings.Join(names, ", "))
	d.window.choose(i18n.T("Two versions of the same marks"), question, []noticeButton{
		{i18n.T("Replace mine"), func() {
			added, skipped := d.Study.ImportInstead(path, file, rivals)
			d.afterImport(d.Study.Scoring.Scorer, file, added, skipped)
		}},
		{i18n.T("Compare with it"), func() {
			scorer := d.Study.ReferenceFor(i18n.T("reference"), file)
			added, skipped := d.Study.Import(path, file, scorer)
			d.afterImport(scorer, file, added, skipped)
		}},
	})
}

func (d *room) afterImport(scorer string, file formats.File, added, skipped int) {
	d.warn("import", file.Warnings)
	d.showOffer()
	if d.GoToEpoch(d.Epoch); scorer != d.Study.Scoring.Scorer {
		d.Overlay(scorer)
		return
	}
	d.Say(i18n.Tf("Imported %d marks and stages; %d were there already. %s takes it back.", added, skipped, d.window.keys.first("undo")))
}
