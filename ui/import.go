package ui

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/internal/i18n"
	"huso/internal/problem"
	"huso/ui/internal/bars"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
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
	d.offers = slices.DeleteFunc(d.offers, d.Study.Declined)
	if len(d.offers) == 0 {
		d.notices.Hide(id)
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
	d.notices.Show(id, bars.Notice{Text: text, Lasting: true, Actions: []look.Action{
		{Label: i18n.T("Import"), Do: func() { d.importScoring(path, formats.Options{}) }},
		{Label: i18n.T("Compare with it"), Do: func() { d.importAs(asReference, path, formats.Options{}) }},
		{Label: i18n.T("No, thanks"), Do: func() { d.Study.Decline(path); d.showOffer() }},
	}})
}

// asReference stands for a scorer that is made for the purpose.
const asReference = ""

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
	question := i18n.Tf(
		"You have marks of these kinds already, and %s has others: %s. Added up, they would count twice.",
		filepath.Base(path),
		strings.Join(names, ", "),
	)
	d.window.ask.Choose(i18n.T("Two versions of the same marks"), question, []look.Action{
		{Label: i18n.T("Replace mine"), Do: func() {
			added, skipped := d.Study.ImportInstead(path, file, rivals)
			d.afterImport(d.Study.Scoring.Scorer, file, added, skipped)
		}},
		{Label: i18n.T("Compare with it"), Do: func() {
			scorer := d.Study.ReferenceFor(i18n.T("reference"), file)
			added, skipped := d.Study.Import(path, file, scorer)
			d.afterImport(scorer, file, added, skipped)
		}},
	})
}

func (d *room) afterImport(scorer string, file formats.File, added, skipped int) {
	d.warn("import", problem.ForWindow(file.Warnings, file.Problems))
	d.showOffer()
	d.GoToEpoch(d.Epoch)
	if scorer != d.Study.Scoring.Scorer {
		if !slices.Contains(d.Display.Overlaid(), scorer) {
			d.ToggleOverlay(scorer)
		}
		return
	}
	d.window.buildMenus()
	if hypnogram := annotations.OfTypes(
		file.Marks,
		annotations.StageTypes...); !d.Study.Protocol().Kind.Staged() &&
		slices.ContainsFunc(hypnogram, isSleep) {
		d.askIfNight(func() { d.SetKind(app.Night) })
	}
	d.Say(i18n.Tf("Imported %d marks and stages; %d were there already. %s takes it back.", added, skipped, d.KeyOf("undo")))
}

func (d *room) chooseScoring(scorer string) {
	d.window.ask.File(i18n.T("Import a scoring"), dialogs.Scorings, func(path string) { d.importAs(scorer, path, formats.Options{}) })
}

func (d *room) importScoring(path string, options formats.Options) {
	d.importAs(d.Study.Scoring.Scorer, path, options)
}

// importAs reads a file into a scorer's marks, asking first what the file leaves open. Another scorer's are overlaid.
func (d *room) importAs(scorer, path string, options formats.Options) {
	if !d.Writable() || scorer == d.Study.Scoring.Scorer && !d.Editable() {
		return
	}
	var file formats.File
	var err error
	read := func(o formats.Options) (formats.File, error) { return app.ReadScoring(path, o, d.Study.Recording) }
	if options.Labels, err = app.Labels(); err == nil {
		file, err = read(options)
	}
	ask := d.window.ask
	importing := dialogs.Importing{Name: filepath.Base(path), Options: options, Read: read}
	choice, isChoice := errors.AsType[*formats.ChoiceError](err)
	switch _, needsCodes := errors.AsType[*formats.CodesError](err); {
	case isChoice:
		var choices []look.Action
		for _, name := range choice.Choices {
			choices = append(choices, look.Action{Label: name, Do: func() {
				options.Scorer = name
				d.importAs(scorer, path, options)
			}})
		}
		ask.Pick(i18n.T("This file holds several scorings"), choices)
	case needsCodes:
		ask.StageCodes(importing, func(codes string) {
			options.StageCodes = codes
			d.importAs(scorer, path, options)
		})
	case err != nil:
		ask.Error(i18n.T("This scoring cannot be imported"), err)
	case len(file.Warnings) == 0 && file.Account.Count(formats.Counted) == file.Account.Rows:
		d.takeFile(scorer, path, file)
	default:
		ask.Preview(importing, file, func(file formats.File, mapped map[string]annotations.Type) {
			d.ReportUnstored(app.KeepLabels(mapped))
			d.takeFile(scorer, path, file)
		})
	}
}

func isSleep(m annotations.Mark) bool { return m.Type.Stage().Asleep() }
