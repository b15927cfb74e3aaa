package ui

import (
	"cmp"
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"huso/annotations/rules"
	"huso/app"
	"huso/app/prefs"
	"huso/app/report"
	"huso/internal/i18n"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
	"huso/ui/internal/summary"
	"huso/ui/internal/words"
	"huso/viewer"
)

// counter keeps a panel of figures up to date, one count at a time, off the window's goroutine.
type counter struct {
	panel       *summary.Panel
	request     func() report.Request
	onCounted   func(report.Summary)
	busy, stale bool
	// current says that the panel shows the study as it is now.
	current bool
}

func (d *room) count(c *counter) {
	c.current, c.stale = false, c.busy
	if c.busy {
		return
	}
	c.busy = true
	request := c.request()
	app.Aside(d.Study.Jobs, func(ctx context.Context) (report.Report, error) {
		return report.Assemble(ctx, request)
	}, func(made report.Report, err error) {
		c.busy = false
		if err != nil {
			c.panel.Fail(words.Sentence(words.Error(err)))
		} else {
			c.panel.Show(made.Summary)
			c.onCounted(made.Summary)
		}
		c.current = err == nil
		if c.stale {
			d.count(c)
		}
	})
}

func (d *room) kindItems() (items []*fyne.MenuItem) {
	for _, kind := range app.Kinds {
		label := kind.Name()
		if kind == app.SplitNight {
			label = i18n.T("Split night, from this epoch")
		}
		items = append(items, look.ChoiceItem(label, kind == d.Study.Protocol().Kind, func() { d.SetKind(kind) }))
	}
	items = append(items, fyne.NewMenuItemSeparator(), d.editItem(i18n.T("Age…"), d.askAge))
	if p := d.Study.Protocol(); p.Age.Value >= rules.AdultRulesFrom && p.Age.Value < rules.AdultAge {
		items = append(items, look.ChoiceItem(i18n.T("By the adult rules"), p.AdultRules, d.edit(d.ToggleAdultRules)))
	}
	return items
}

func (d *room) askAge() {
	q := dialogs.Question{Title: i18n.T("The sleeper's age"), Confirm: i18n.T("Save"), Name: i18n.T("Years"), Answer: d.SetAge}
	if age := d.Study.Protocol().Age; age.Known {
		q.Text = words.Number(age.Value)
	}
	d.window.ask.Line(q)
}

// askIfNight has no main answer that changes anything, since the key that raised it was probably a slip.
func (d *room) askIfNight(yes func()) {
	d.window.ask.Choose(
		i18n.T("Is this a night with stages after all?"),
		i18n.T(
			"A home test has no stages, and its index is per hour of monitoring. As a night, only the epochs scored as sleep will count.",
		),
		[]look.Action{{Label: i18n.T("Make it a night"), Do: yes}, {Label: i18n.T("Keep the home test"), Do: func() {}}},
	)
}

func (d *room) reportItems() []*fyne.MenuItem {
	details := d.editItem(i18n.T("Report details…"), func() { d.window.ask.Details(d.details(), d.keepDetails) })
	return []*fyne.MenuItem{
		details, d.window.keys.Item("report"), fyne.NewMenuItem(i18n.T("Reports as signed…"), d.askSignedReport),
		fyne.NewMenuItem(i18n.T("The laboratory's report…"), d.askHouse),
	}
}

func (d *room) details() dialogs.Details {
	p := d.Study.Particulars()
	p.Laboratory = cmp.Or(p.Laboratory, d.window.prefs.Laboratory)
	return dialogs.Details{Particulars: p, PatientOnPages: d.window.prefs.PatientOnPages}
}

func (d *room) keepDetails(typed dialogs.Details) {
	if kept := d.window.prefs; kept.Laboratory != typed.Laboratory || kept.PatientOnPages != typed.PatientOnPages {
		d.window.remember(func(p *prefs.Preferences) { p.Laboratory, p.PatientOnPages = typed.Laboratory, typed.PatientOnPages })
	}
	if typed.Particulars != d.Study.Particulars() {
		d.ChangeParticulars(func(p *app.Particulars) { *p = typed.Particulars })
	}
}

func (d *room) askReport() {
	leaving := d.leaving()
	printing := &dialogs.Printing{Letter: d.window.prefs.Paper == "letter", Patient: d.window.prefs.PatientOnPages, FileName: true}
	d.window.ask.Report(dialogs.Saving{Title: i18n.T("Report"), Path: d.outputPath("_report.pdf"), Save: func(path string) {
		d.window.remember(func(p *prefs.Preferences) { p.Paper = map[bool]string{false: "a4", true: "letter"}[printing.Letter] })
		request := d.Request()
		request.ReviewedOnly = leaving.Filter.ReviewedOnly
		request.Options.Patient, request.PatientOnPages = printing.Patient, false
		if !printing.FileName {
			request.Title = ""
		}
		d.saveReport(path, request)
	}}, leaving, printing)
}

func (d *room) saveReport(path string, request report.Request) {
	inputs := d.Study.Inputs()
	app.Aside(d.Study.Jobs, func(ctx context.Context) ([]string, error) {
		made, err := report.Assemble(ctx, request)
		if err != nil {
			return nil, err
		}
		return made.Save(path, inputs)
	}, func(warnings []string, err error) {
		d.warn("export", warnings)
		d.reportSaved(path, err)
	})
}

func (d *room) askSignedReport() {
	var choices []look.Action
	for _, kept := range slices.Backward(app.SignedReports(d.Request().Scoring)) {
		saving := dialogs.Saving{
			Title: i18n.T("Report"),
			Path:  d.outputPath(kept.At.Format("_signed_2006-01-02_1504.pdf")),
			Save: func(path string) {
				d.reportSaved(path, report.SaveSigned(path, kept, d.Study.Inputs()))
			},
		}
		label := kept.At.Format("2006-01-02 15:04 ") + viewer.OneLine(kept.By, 24)
		choices = append(choices, look.Action{Label: label, Do: func() { d.window.ask.Picture(saving, ".pdf", ".json") }})
	}
	if len(choices) == 0 {
		d.Say(i18n.T("This study keeps no signed report."))
		return
	}
	d.window.ask.Pick(i18n.T("Reports as signed"), choices)
}

func (d *room) askHouse() {
	d.window.ask.House(*cmp.Or(d.window.prefs.House, &prefs.House{}), report.OptionalSections, func(house prefs.House) {
		d.window.remember(func(p *prefs.Preferences) { p.House = &house })
		d.Reload()
	})
}

func (d *room) askPressure() {
	d.window.ask.Line(dialogs.Question{
		Title: i18n.T("Pressure from here on"), Confirm: i18n.T("Save"), Name: "cmH2O", Answer: d.SetPressure,
		Hint: i18n.T("8, or 12/8 for a pair; 0 for none. From your first mark on, a pressure channel is not used."),
	})
}
