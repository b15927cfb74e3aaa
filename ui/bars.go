package ui

import (
	"errors"

	"huso/annotations/store"
	"huso/app"
	"huso/internal/i18n"
	"huso/ui/internal/bars"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

// What the bars above the traces are about, where more than one place shows or hides them.
const (
	learnNotice    = "learn"
	positionNotice = "position"
	savingNotice   = "saving"
	warningNotice  = "recording"
)

func (d *room) makeBars() {
	tools := bars.Tools{Turn: d.Turn, Finish: d.askFinish, Panel: d.togglePanel, Lengths: d.lengthItems, Kinds: d.kindItems}
	for _, p := range app.Passes {
		tools.Passes = append(tools.Passes, func() { d.SetPass(p) })
	}
	d.toolbar = bars.NewToolbar(tools)
	d.status = bars.NewStatus(
		bars.StatusTools{Montages: d.montageItems, Scorers: d.scorerItems, Stop: d.window.stopJobs, Warnings: func() {
			d.notices.Hide(warningNotice)
			d.window.ask.Text(i18n.T("Warnings"), words.Bulleted(d.Warnings))
		}},
	)
}

func (d *room) showBars() {
	grid := d.Study.Grid()
	place := bars.Place{
		Epoch: i18n.Tf(
			"Epoch %d / %d",
			d.Epoch+1,
			grid.Count(),
		),
		Clock:  viewer.Clock(d.Study.Recording.Start, max(0, grid.Span(d.Epoch).Start)),
		Stage:  "–",
		Length: words.Length(d.Length),
		Kind:   d.Study.Protocol().Kind.Name(),
	}
	if d.Study.Protocol().Child() {
		place.Kind += " · " + i18n.T("child")
	}
	if scored, _ := d.Study.Scoring.StageAt(grid.Span(d.Epoch).Middle()); scored != nil {
		place.Stage = scored.Type.Stage().String()
	}
	if d.Speed() > 0 {
		place.Length = speedName(d.Speed())
	}
	if d.Split() {
		place.Length += " · " + words.Length(d.Lower.Length())
	}
	for _, p := range app.Passes {
		progress := d.Progress(p)
		place.Passes = append(
			place.Passes,
			bars.Pass{
				Title:   i18n.T(p.Title),
				Done:    progress.Done,
				All:     progress.All,
				Allowed: d.Study.Allows(p) && d.Practice == nil,
				Current: p == d.Pass,
			},
		)
	}
	d.toolbar.Show(place)
	d.status.ShowChoices(i18n.T(d.Montage.Name), d.Study.Scoring.Scorer, len(d.Warnings))
	d.showRemark()
	d.showSaveStatus()
}

func (d *room) showRemark() { d.status.ShowRemark(d.Remark, d.Hint()) }

func (d *room) showSaveStatus() {
	switch status := d.Study.SaveStatus(); {
	case d.Practice != nil:
		d.status.ShowSaved(i18n.T("Practice"), look.Accent)
	case status.ReadOnly:
		d.status.ShowSaved(i18n.T("Read-only"), look.Alarm)
		d.notices.Show(savingNotice, d.readOnlyNotice(status.Problem))
	case status.Problem != nil:
		d.status.ShowSaved(i18n.T("NOT SAVED"), look.Alarm)
		d.notices.Show(savingNotice, bars.Notice{
			Text: i18n.Tf("Your work is in memory only: %s.", words.SavingProblem(status.Problem)), Alarm: true, Lasting: true,
			Actions: []look.Action{{Label: i18n.T("Save elsewhere…"), Do: d.saveElsewhere}},
		})
	case status.Pending:
		d.status.ShowSaved(i18n.T("Saving…"), look.Faint)
	default:
		d.status.ShowSaved(i18n.T("Saved"), look.Faint)
		d.notices.Hide(savingNotice)
		if status.Relocated {
			d.notices.ShowOnce(
				"relocated",
				bars.Notice{Text: i18n.Tf("The scoring is not saved beside the recording but in %s", status.Path)},
			)
		}
	}
}

func (d *room) readOnlyNotice(problem error) bars.Notice {
	text := i18n.T("This study is open in another window, so this one is read-only.")
	again := look.Action{
		Label: i18n.T("Try again"),
		Do:    func() { d.reopen("") },
	}
	if _, undecided := errors.AsType[*app.RivalFilesError](problem); undecided {
		text = i18n.T("Several scoring files hold work on this recording. Nothing can be scored until you choose.")
		again = look.Action{Label: i18n.T("Choose…"), Do: d.askScoringFile}
	} else if errors.Is(problem, store.ErrBusy) {
		text = i18n.T("Another program is using the scoring file, so its marks are not shown and nothing can be scored yet.")
	}
	return bars.Notice{Text: text, Lasting: true, Actions: []look.Action{again}}
}

func (d *room) showReadError(err error) {
	if err != nil {
		d.notices.Show(
			"reading",
			bars.Notice{Text: i18n.Tf("The signals cannot be shown; the scoring is not affected. %v", words.Error(err)), Alarm: true},
		)
	} else {
		d.notices.Hide("reading")
	}
}

func (d *room) showWarnings() {
	if d.Practice == nil { // the question keeps the bar; the status line still counts them
		d.warn(warningNotice, d.Warnings)
	}
	d.showBars()
}

// warn shows the first of some warnings in a bar, and all of them on request.
func (d *room) warn(id string, warnings []string) {
	d.notices.Hide(id)
	if len(warnings) == 0 {
		return
	}
	details := look.Action{Label: i18n.T("Details…"), Do: func() { d.window.ask.Text(i18n.T("Warnings"), words.Bulleted(warnings)) }}
	if len(warnings) > 1 {
		details.Label = i18n.Tf("All %d warnings…", len(warnings))
	}
	d.notices.Show(id, bars.Notice{Text: words.Sentence(words.Message(warnings[0])), Actions: []look.Action{details}})
}
