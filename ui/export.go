package ui

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/figure"
	"huso/app/report"
	"huso/internal/i18n"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
	"huso/viewer"
)

// outputPath suggests a name beside the recording.
func (d *room) outputPath(suffix string) string {
	return dialogs.WithExtension(d.Study.Recording.Path, "") + suffix
}

func (d *room) leaving() dialogs.Leaving {
	all := d.Study.Snapshot(annotations.Filter{})
	reviewed := d.Study.Snapshot(annotations.Filter{ReviewedOnly: true})
	return dialogs.Leaving{Unreviewed: len(all.Marks) - len(reviewed.Marks), Hidden: d.Hidden(), Filter: &annotations.Filter{}}
}

func (d *room) askExport() {
	leaving := d.leaving()
	d.window.ask.Export(
		dialogs.Saving{
			Title: i18n.T("Export the scoring"),
			Path:  d.outputPath("_events" + formats.Exports[0].Extensions[0]),
			Save: func(path string) {
				file := d.Study.Snapshot(*leaving.Filter)
				var losses []string
				var err error
				if file.Context, err = report.ContextOf(context.Background(), file, d.Study.Recording, report.Options{}); err == nil {
					losses, err = app.Export(path, file, d.Study.Inputs())
				}
				if err != nil {
					d.reportSaved(path, err)
					return
				}
				d.Study.Decline(path) // it is no news the next time the study opens
				d.warn("export", losses)
				d.Say(i18n.Tf("Exported %d marks and stages to %s", len(file.Marks), path))
			},
		},
		leaving,
	)
}

func (d *room) saveElsewhere() {
	d.window.ask.Path(dialogs.Saving{Title: i18n.T("Save the scoring elsewhere"), Path: d.Study.FreePath(), Save: func(path string) {
		if err := d.Study.SaveAs(path); err != nil {
			d.window.ask.Error(i18n.T("The scoring was not saved there"), err)
		}
	}})
}

func (d *room) reportSaved(path string, err error) {
	if err != nil {
		d.window.ask.Error(i18n.T("Nothing was exported"), err)
	} else {
		d.Say(i18n.Tf("Saved %s", path))
	}
}

func (d *room) askSavePage() {
	pages := []viewer.Page{d.UpperPage(0)}
	shares := []float64{1}
	if d.Split() {
		pages = append(pages, d.LowerPage())
		shares = []float64{d.panes.Offset, 1 - d.panes.Offset}
	}
	d.window.ask.Picture(
		dialogs.Saving{
			Title: i18n.T("Save the page as a picture"),
			Path:  d.outputPath(fmt.Sprintf("_epoch%d.png", d.Epoch+1)),
			Save: func(path string) {
				d.reportSaved(path, d.Study.SavePages(path, pages, shares, look.Fonts()))
			},
		},
		".png",
		".pdf",
	)
}

// askSaveFigure asks in the window that shows the figure.
func (d *room) askSaveFigure(shown figure.Figure, in fyne.Window) {
	ask := d.window.hostOf(in)
	ask.Picture(dialogs.Saving{Title: i18n.T("Save the figure as PNG or SVG"), Path: d.outputPath("_figure.png"), Save: func(path string) {
		if err := shown.Save(path, d.Study.Inputs()); err != nil {
			ask.Error(i18n.T("Nothing was exported"), err)
		} else {
			d.reportSaved(path, nil)
		}
	}}, ".png", ".svg")
}
