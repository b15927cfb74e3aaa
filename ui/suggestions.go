package ui

import (
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
)

func (d *desk) takeSuggestion() {
	scored, suggested := d.study.Scoring.StageAt(d.study.Grid().Span(d.epoch).Middle())
	if scored == nil && (suggested == nil || d.display.Blind) {
		d.say(tr("No stage is suggested for this epoch."))
		return
	}
	d.batch(func() {
		if scored == nil {
			d.study.Scoring.Accept(suggested.ID)
		}
		d.advance()
	})
}

// A suggestion under this confidence is doubtful.
const doubtful = 0.7

// nextUnscored goes to the next epoch that needs a person most: a doubtful one while there are any, then any unscored one.
func (d *desk) nextUnscored() {
	for _, wanted := range []func(*annotations.Mark) bool{
		func(suggested *annotations.Mark) bool {
			return d.display.Blind || suggested == nil || suggested.Confidence.Value < doubtful
		},
		func(*annotations.Mark) bool { return true },
	} {
		if i, found := d.study.NextUnscored(d.epoch, wanted); found {
			d.goToEpoch(i)
			return
		}
	}
	d.say(tr("Every epoch is scored."))
}

func (d *desk) askAcceptSuggestions() {
	least, count := numberEntry(0.8, 0, 1), widget.NewLabel("")
	least.OnChanged = func(string) { count.SetText(trf("%d epochs", len(d.study.Suggestions(numberIn(least))))) }
	least.OnChanged("")
	d.window.showForm(tr("Accept suggested stages"), tr("Accept"), []*widget.FormItem{
		{Text: tr("Least confidence"), Widget: least, HintText: tr("Epochs that you have scored are left as they are.")}, {Widget: count},
	}, func() {
		d.say(trf("Candidates accepted: %d. %s takes it back.", d.study.Scoring.Accept(d.study.Suggestions(numberIn(least))...), d.window.keys.first("undo")))
	})
}

func (d *desk) toggleBlind() {
	d.display.Blind, d.marksChanged = !d.display.Blind, true
	d.rememberView()
	d.window.buildMenus()
	d.refresh()
	if d.say(""); d.display.Blind {
		d.say(tr("Blind scoring: everything that a detector proposes is hidden."))
	}
}
