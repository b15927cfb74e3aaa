package ui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/app/detectors"
)

func (d *desk) score(stage annotations.Stage) {
	d.batch(func() {
		d.study.Scoring.SetStage(d.study.Grid().Span(d.epoch), stage)
		if stage != annotations.Unscored {
			d.advance()
		}
	})
}

// advance goes to the next epoch that has signal.
func (d *desk) advance() {
	grid := d.study.Grid()
	next := d.epoch + 1
	for _, gap := range d.study.Recording.Gaps() {
		if gap.Intersect(grid.Span(next)).Length() == grid.Epoch {
			next = grid.Index(gap.End)
		}
	}
	skipped := next - d.epoch - 1
	d.goToEpoch(next)
	if next >= grid.Count() {
		d.say(tr("That was the last epoch."))
	} else if skipped > 0 {
		d.say(trf("Epochs with no signal were passed over: %d.", skipped))
	}
}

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

// setLights marks lights off or on, in place of any earlier such mark.
func (d *desk) setLights(t annotations.Type, at time.Duration) {
	d.study.AddMark(annotations.Mark{Type: t, Onset: max(0, min(at, d.study.Recording.Duration))})
}

func (d *desk) setEpochLength(length time.Duration) {
	if !d.study.SetEpoch(length) {
		d.say(tr("The epoch length cannot change once an epoch is scored."))
		return
	}
	d.setPageLength(length)
	d.window.buildMenus()
	if stages := detectors.ForType(annotations.Wake.Type()); slices.Contains(detectors.Allowed(d.study.Recording), stages) {
		d.detect(stages, d.study.UsualRequest(stages), false)
	}
}
