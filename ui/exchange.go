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
)

// offerScorings looks for scorings beside the recording, and inside it, and offers each in a bar.
func (d *desk) offerScorings() {
	r := d.study.Recording
	app.Aside(d.study.Jobs, func(context.Context) ([]string, error) {
		paths := app.ScoringsBeside(r)
		if app.HoldsScoring(r) {
			paths = append(paths, r.Path)
		}
		return paths, nil
	}, func(paths []string, _ error) {
		paths = slices.DeleteFunc(paths, d.study.Declined)
		for _, path := range paths[:min(len(paths), 3)] {
			text := trf("A scoring lies beside this recording: %s", filepath.Base(path))
			if path == r.Path && r.Synthetic {
				text = tr("This night is synthetic. It carries the stages that it was generated from.")
			} else if path == r.Path {
				text = tr("This recording carries annotations of its own.")
			}
			d.notices.show(path, notice{text: text, lasting: true, buttons: []noticeButton{
				{tr("Import"), func() { d.importScoring(path, formats.Options{}) }},
				{tr("Compare with it"), func() { d.importAs(tr("reference"), path, formats.Options{}) }},
				{tr("No, thanks"), func() { d.study.Decline(path); d.notices.hide(path) }},
			}})
		}
	})
}

func (d *desk) chooseScoring() {
	d.window.chooseFile(func(path string) { d.importScoring(path, formats.Options{}) })
}

func (d *desk) importScoring(path string, options formats.Options) {
	d.importAs(d.study.Scoring.Scorer, path, options)
}

// importAs reads a file into a scorer's marks, asking first what the file leaves open. Another scorer's are overlaid.
func (d *desk) importAs(scorer, path string, options formats.Options) {
	if !d.editable() {
		return
	}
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
	d.notices.hide(path)
	d.warn("import", file.Warnings)
	added, skipped := d.study.Import(path, file, scorer)
	if d.goToEpoch(d.epoch); scorer != d.study.Scoring.Scorer {
		d.overlay(scorer)
		return
	}
	d.say(trf("Imported %d marks and stages; %d were there already. %s takes it back.", added, skipped, d.window.keys.first("undo")))
}

// outputPath suggests a name beside the recording.
func (d *desk) outputPath(suffix string) string {
	return withExtension(d.study.Recording.Path, "") + suffix
}

func (d *desk) askExport() {
	var filter annotations.Filter
	request := &saveRequest{title: tr("Export the scoring"), path: d.outputPath("_events" + formats.Exports[0].Extensions[0])}
	var names []string
	for _, format := range formats.Exports {
		names = append(names, tr(format.Name)+"  ("+format.Extensions[0]+")")
	}
	format := widget.NewSelect(names, nil)
	format.SetSelectedIndex(0)
	format.OnChanged = func(string) {
		request.name.SetText(withExtension(request.name.Text, formats.Exports[format.SelectedIndex()].Extensions[0]))
	}
	request.extras = []*widget.FormItem{
		widget.NewFormItem(tr("Format"), format),
		widget.NewFormItem("", widget.NewCheck(tr("Leave out unreviewed candidates"), func(on bool) { filter.ReviewedOnly = on })),
		widget.NewFormItem("", widget.NewCheck(tr("Include rejected marks"), func(on bool) { filter.Rejected = on })),
	}
	request.save = func(path string) {
		file := d.study.Snapshot(filter)
		losses, err := app.Export(path, file, d.study.Inputs())
		if err != nil {
			d.window.showError(tr("Nothing was exported"), err)
			return
		}
		d.study.Decline(path) // it is no news the next time the study opens
		d.warn("export", losses)
		d.say(trf("Exported %d marks and stages to %s", len(file.Marks), path))
	}
	d.window.askPath(request)
}

func (d *desk) saveElsewhere() {
	d.window.askPath(&saveRequest{title: tr("Save the scoring elsewhere"), path: d.study.FreePath(), save: func(path string) {
		if err := d.study.SaveAs(strings.TrimSpace(path)); err != nil {
			d.window.showError(tr("The scoring was not saved there"), err)
		}
	}})
}
