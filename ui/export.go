package ui

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/report"
)

// unreviewedItem says how much of what would be written nobody has looked at.
func (d *desk) unreviewedItem(filter *annotations.Filter) *widget.FormItem {
	count := len(slices.DeleteFunc(d.study.Snapshot(annotations.Filter{}).Marks, func(m annotations.Mark) bool { return m.State != annotations.Candidate }))
	check := widget.NewCheck(trf("Leave out unreviewed candidates (%d)", count), func(on bool) { filter.ReviewedOnly = on })
	if count == 0 {
		check.Disable()
	}
	return widget.NewFormItem("", check)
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
		d.unreviewedItem(&filter),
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

func (d *desk) reportSaved(path string, err error) {
	if err != nil {
		d.window.showError(tr("Nothing was exported"), err)
	} else {
		d.say(trf("Saved %s", path))
	}
}

func (d *desk) askReport() {
	var filter annotations.Filter
	d.window.askPath(&saveRequest{
		title: tr("Report, as PDF, CSV or JSON"), path: d.outputPath("_report.pdf"),
		extras: []*widget.FormItem{d.unreviewedItem(&filter)},
		save: func(path string) {
			r, inputs := d.study.Recording, d.study.Inputs()
			study := report.Study{Title: filepath.Base(r.Path), Scoring: d.study.Snapshot(filter), Options: report.Options{PLMRules: d.study.PLMRules()}}
			app.Aside(d.study.Jobs, func(ctx context.Context) (string, error) { return path, study.Save(ctx, path, r, inputs) }, d.reportSaved)
		},
	})
}
