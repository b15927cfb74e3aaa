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
	"huso/internal/i18n"
)

// unreviewedItem says how much of what would be written nobody has looked at.
func (d *room) unreviewedItem(filter *annotations.Filter) *widget.FormItem {
	count := len(slices.DeleteFunc(d.Study.Snapshot(annotations.Filter{}).Marks, func(m annotations.Mark) bool { return m.State != annotations.Candidate }))
	check := widget.NewCheck(i18n.Tf("Leave out unreviewed candidates (%d)", count), func(on bool) { filter.ReviewedOnly = on })
	if count == 0 {
		check.Disable()
	}
	return widget.NewFormItem("", check)
}

func (d *room) askExport() {
	var filter annotations.Filter
	request := &saveRequest{title: i18n.T("Export the scoring"), path: d.outputPath("_events" + formats.Exports[0].Extensions[0])}
	var names []string
	for _, format := range formats.Exports {
		names = append(names, i18n.T(format.Name)+"  ("+format.Extensions[0]+")")
	}
	format := widget.NewSelect(names, nil)
	format.SetSelectedIndex(0)
	format.OnChanged = func(string) {
		request.name.SetText(withExtension(request.name.Text, formats.Exports[format.SelectedIndex()].Extensions[0]))
	}
	request.extras = []*widget.FormItem{
		widget.NewFormItem(i18n.T("Format"), format),
		d.unreviewedItem(&filter),
		widget.NewFormItem("", widget.NewCheck(i18n.T("Include rejected marks"), func(on bool) { filter.Rejected = on })),
	}
	request.save = func(path string) {
		file := d.Study.Snapshot(filter)
		losses, err := app.Export(path, file, d.Study.Inputs())
		if err != nil {
			d.window.showError(i18n.T("Nothing was exported"), err)
			return
		}
		d.Study.Decline(path) // it is no news the next time the study opens
		d.warn("export", losses)
		d.Say(i18n.Tf("Exported %d marks and stages to %s", len(file.Marks), path))
	}
	d.window.askPath(request)
}

func (d *room) saveElsewhere() {
	d.window.askPath(&saveRequest{title: i18n.T("Save the scoring elsewhere"), path: d.Study.FreePath(), save: func(path string) {
		if err := d.Study.SaveAs(strings.TrimSpace(path)); err != nil {
			d.window.showError(i18n.T("The scoring was not saved there"), err)
		}
	}})
}

func (d *room) reportSaved(path string, err error) {
	if err != nil {
		d.window.showError(i18n.T("Nothing was exported"), err)
	} else {
		d.Say(i18n.Tf("Saved %s", path))
	}
}

func (d *room) askReport() {
	var filter annotations.Filter
	d.window.askPath(&saveRequest{
		title: i18n.T("Report, as PDF, CSV or JSON"), path: d.outputPath("_report.pdf"),
		extras: []*widget.FormItem{d.unreviewedItem(&filter)},
		save: func(path string) {
			r, inputs := d.Study.Recording, d.Study.Inputs()
			study := report.Study{Title: filepath.Base(r.Path), Scoring: d.Study.Snapshot(filter), Options: report.Options{PLMRules: d.Study.PLMRules()}}
			app.Aside(d.Study.Jobs, func(ctx context.Context) (string, error) { return path, study.Save(ctx, path, r, inputs) }, d.reportSaved)
		},
	})
}
