package ui

import (
	"cmp"
	"context"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"

	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/app/report"
	"huso/internal/i18n"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// counting keeps the summary's work apart from the window's goroutine, one count at a time.
type counting struct {
	channels    *detectors.Night
	source      report.Source
	busy, stale bool
}

// reportRequest asks for the study as it is now.
func (d *room) reportRequest(reviewedOnly bool) report.Request {
	if channels := d.Study.Channels(); channels != d.counting.channels {
		d.counting.channels = channels
		d.counting.source = report.SourceOf(channels)
	}
	return report.Request{
		Scoring:      d.Study.Snapshot(annotations.Filter{Rejected: true}),
		Source:       d.counting.source,
		ReviewedOnly: reviewedOnly,
	}
}

func (d *room) summarise() {
	d.counting.stale = d.counting.busy
	if d.counting.busy {
		return
	}
	d.counting.busy = true
	request := d.reportRequest(d.Display.Blind)
	app.Aside(d.Study.Jobs, func(ctx context.Context) (report.Report, error) {
		return report.Assemble(ctx, request)
	}, func(made report.Report, err error) {
		d.counting.busy = false
		if err != nil {
			d.summary.Fail(words.Sentence(words.Error(err)))
		} else {
			d.summary.Show(made.Summary)
		}
		if d.counting.stale {
			d.summarise()
		}
	})
}

func (d *room) reportItems() []*fyne.MenuItem {
	split := i18n.T("Split the night at this epoch")
	if d.Study.Particulars().Split != 0 {
		split = i18n.T("Join the split night")
	}
	return []*fyne.MenuItem{
		fyne.NewMenuItem(split, d.ToggleNightSplit),
		d.editItem(i18n.T("Report details…"), func() { d.askParticulars("", func() {}) }), d.window.keys.Item("report"),
	}
}

// askParticulars also signs, if it is given a signer.
func (d *room) askParticulars(signer string, then func()) {
	p := d.Study.Particulars()
	p.Laboratory = cmp.Or(p.Laboratory, d.window.prefs.Laboratory)
	d.window.ask.Particulars(p, signer, func(p app.Particulars, signer string) {
		d.window.remember(func(kept *prefs.Preferences) { kept.Laboratory = p.Laboratory })
		d.Study.SetParticulars(p)
		if signer != "" {
			d.Study.Sign(signer, time.Now())
		}
		then()
	})
}

func (d *room) askFinish() {
	var passes []dialogs.PassLeft
	for _, p := range app.Passes {
		if left := d.Unfinished(p); d.Allows(p) {
			passes = append(passes, dialogs.PassLeft{
				Title: i18n.T(p.Title), Left: look.Action{Label: left.Text, Do: left.Go},
				Chosen: !d.Study.Skips(p), OnChosen: func(chosen bool) { d.Study.SetSkipped(p, !chosen) },
			})
		}
	}
	var breaches []look.Action
	for _, breach := range d.Breaches() {
		breaches = append(breaches, look.Action{Label: breach.Text, Do: breach.Go})
	}
	d.window.ask.Finish(passes, breaches, d.edit(func() { d.askParticulars(d.Study.Scoring.Scorer, d.askReport) }))
}

func (d *room) askReport() {
	leaving := d.leaving()
	printing := &dialogs.Printing{Letter: d.window.prefs.Paper == "letter", FileName: true}
	d.window.ask.Report(dialogs.Saving{Title: i18n.T("Report"), Path: d.outputPath("_report.pdf"), Save: func(path string) {
		d.window.remember(func(p *prefs.Preferences) { p.Paper = map[bool]string{false: "a4", true: "letter"}[printing.Letter] })
		request := d.reportRequest(leaving.Filter.ReviewedOnly)
		request.Options.Patient = printing.Patient
		request.Letter = printing.Letter
		if printing.FileName {
			request.Title = filepath.Base(d.Study.Recording.Path)
		}
		inputs := d.Study.Inputs()
		app.Aside(d.Study.Jobs, func(ctx context.Context) (string, error) {
			made, err := report.Assemble(ctx, request)
			if err != nil {
				return path, err
			}
			return path, made.Save(path, inputs)
		}, d.reportSaved)
	}}, leaving, printing)
}
