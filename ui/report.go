package ui

import (
	"context"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/app"
	"huso/app/report"
)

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
		extras: []*widget.FormItem{widget.NewFormItem("", widget.NewCheck(tr("Leave out unreviewed candidates"), func(on bool) { filter.ReviewedOnly = on }))},
		save: func(path string) {
			r, inputs := d.study.Recording, d.study.Inputs()
			study := report.Study{Title: filepath.Base(r.Path), Scoring: d.study.Snapshot(filter), Options: report.Options{PLMRules: d.study.PLMRules()}}
			app.Aside(d.study.Jobs, func(ctx context.Context) (string, error) { return path, study.Save(ctx, path, r, inputs) }, d.reportSaved)
		},
	})
}

// setLights marks lights off or on, in place of any earlier such mark.
func (d *desk) setLights(t annotations.Type, at time.Duration) {
	d.study.AddMark(annotations.Mark{Type: t, Onset: max(0, min(at, d.study.Recording.Duration))})
}
