package desk

import (
	"slices"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/viewer"
)

// Score stages the current epoch. In a home test W takes it out of the monitoring time, and sleep asks first.
func (d *Desk) Score(stage annotations.Stage) {
	if !d.Editable() {
		return
	}
	atHome := !d.Study.Protocol().Kind.Staged()
	if atHome && stage.Asleep() {
		d.OnStageAtHome(func() {
			d.SetKind(app.Night)
			d.Score(stage)
		})
		return
	}
	scored := d.Epoch
	d.Batch(func() {
		next := d.nextDoubtful()
		d.Study.Scoring.SetStage(d.Study.Grid().Span(d.Epoch), stage)
		if stage != annotations.Unscored {
			d.goOn(next)
		}
	})
	if atHome && stage == annotations.Wake {
		d.Say(i18n.Tf("Epoch %d is awake, and leaves the monitoring time. %s takes it back.", scored+1, d.KeyOf("undo")))
	}
}

// advance goes to the next epoch that has signal.
func (d *Desk) advance() {
	grid := d.Study.Grid()
	next := d.Epoch + 1
	for _, gap := range d.Study.Recording.Gaps() {
		if gap.Intersect(grid.Span(next)).Length() == grid.Epoch {
			next = grid.Index(gap.End)
		}
	}
	skipped := next - d.Epoch - 1
	d.GoToEpoch(next)
	if next >= grid.Count() {
		d.Say(i18n.T("That was the last epoch."))
	} else if skipped > 0 {
		d.Say(i18n.Tf("Epochs with no signal were passed over: %d.", skipped))
	}
}

func (d *Desk) TakeSuggestion() {
	if !d.Editable() {
		return
	}
	scored, suggested := d.Study.Scoring.StageAt(d.Study.Grid().Span(d.Epoch).Middle())
	if scored == nil && (suggested == nil || d.Display.Blind || !d.Study.Protocol().Kind.Staged()) {
		d.Say(i18n.T("No stage is suggested for this epoch."))
		return
	}
	d.Batch(func() {
		next := d.nextDoubtful()
		if scored == nil {
			d.Study.Scoring.Accept(suggested.ID)
		}
		d.goOn(next)
	})
}

// NextUnscored goes to the next epoch that needs a person most: a doubtful one while there are any, then any unscored one.
func (d *Desk) NextUnscored() {
	for _, wanted := range []func(*annotations.Mark) bool{
		func(suggested *annotations.Mark) bool {
			return d.Display.Blind || suggested == nil || suggested.Confidence.Value < d.Study.Doubt()
		},
		func(*annotations.Mark) bool { return true },
	} {
		if i, found := d.Study.NextUnscored(d.Epoch, wanted); found {
			d.GoToEpoch(i)
			return
		}
	}
	d.Say(i18n.T("Every epoch is scored."))
}

func (d *Desk) ToggleBlind() {
	d.Display.Blind, d.marksChanged = !d.Display.Blind, true
	d.closeGallery()
	d.RememberView()
	d.OnModes()
	d.Refresh()
	d.Say("")
	if d.Display.Blind {
		d.Say(i18n.T("Blind scoring: everything that a detector proposes is hidden."))
	}
}

// SetLights marks lights off or on, in place of an earlier such mark that it corrects, and says what time is counted now.
func (d *Desk) SetLights(t annotations.Type, at time.Duration) {
	r := d.Study.Recording
	if !d.Editable() || d.flag(d.Study.AddMark(annotations.Mark{Type: t, Onset: max(0, min(at, r.Duration))})) {
		return
	}
	lights := d.Study.Lights()
	d.Say(i18n.Tf(
		"The night now runs from %s to %s, which leaves out %.0f min. %s takes it back.",
		viewer.Clock(
			r.Start,
			lights.Start,
		),
		viewer.Clock(r.Start, lights.End),
		max(0, r.Duration-lights.Length()).Minutes(),
		d.KeyOf("undo"),
	))
}

func (d *Desk) SetEpochLength(length time.Duration) {
	if !d.Study.SetEpoch(length) {
		d.Say(i18n.T("The epoch length cannot change once an epoch is scored."))
		return
	}
	clear(d.queues)
	d.filteredQueue = queueing{}
	clear(d.left)
	d.fitPage(length)
	d.OnModes()
	if stages := detectors.ForType(annotations.Wake.Type()); slices.Contains(detectors.Allowed(d.Study.Recording), stages) {
		d.Detect(stages, d.Study.UsualRequest(stages), false)
	}
}

// nextDoubtful returns the row after the current epoch's if the scorer is following the queue, or nil.
func (d *Desk) nextDoubtful() *annotations.Mark {
	if !d.following {
		return nil
	}
	if next := d.nextRow(true); next != nil && d.Study.Grid().Index(next.Span().Middle()) != d.Epoch {
		return next
	}
	return nil
}

// goOn goes to the next row if there is one, and else to the next epoch.
func (d *Desk) goOn(next *annotations.Mark) {
	if next != nil {
		d.ShowRow(next)
		return
	}
	wasFollowing := d.following
	d.advance()
	if wasFollowing {
		d.sayQueueIsDone()
	}
}
