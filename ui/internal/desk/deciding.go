package desk

import (
	"slices"
	"time"

	"huso/annotations"
	"huso/internal/i18n"
	"huso/ui/internal/words"
)

// Decide accepts or rejects the selection, with what is decided together with it, and goes on in the queue.
func (d *Desk) Decide(accept bool) {
	if accept && d.Review.Type.IsStage() && d.SelectedMark() == nil && d.Theirs == nil {
		d.following = true
		d.TakeSuggestion()
		return
	}
	d.WithSelection(func(m *annotations.Mark) {
		if !accept && !m.Automatic() {
			d.Say(i18n.Tf("A person drew this mark: %s removes it.", d.KeyOf("delete")))
			return
		}
		d.decideAndGoOn(m, func() {
			if ids := idsOf(d.Together(m)); accept {
				d.Study.Scoring.Accept(ids...)
			} else {
				d.Study.Scoring.Reject(ids...)
			}
		})
	})
}

func idsOf(marks []*annotations.Mark) (ids []int64) {
	for _, m := range marks {
		ids = append(ids, m.ID)
	}
	return ids
}

// decideAndGoOn stays where it is after a mark that is no part of the queue, and after one that now breaks a rule.
func (d *Desk) decideAndGoOn(m *annotations.Mark, decide func()) {
	d.Batch(func() {
		next := d.nextRow(true)
		queued := slices.Contains(d.Review.Types(), m.Type) && m.Automatic()
		if next != nil && slices.Contains(d.Together(m), next) {
			next = nil
		}
		switch decide(); {
		case d.flag(m.ID) || !queued:
		case next != nil:
			d.ShowMark(next)
		default:
			d.sayQueueIsDone()
		}
	})
}

// Retype gives the selected breathing event another kind, which also decides it. With none selected it chooses what a drag draws.
func (d *Desk) Retype(t annotations.Type) {
	m := d.SelectedMark()
	if m == nil || !slices.Contains(t.Kin(), m.Type) {
		d.ChooseDrawing(t)
		return
	}
	if !d.Editable() {
		return
	}
	if !m.Automatic() {
		d.ChooseDrawing(t)
	}
	d.decideAndGoOn(m, func() {
		if m.Type == t {
			d.Study.Scoring.Accept(m.ID)
		} else {
			d.Study.Scoring.Describe(m.ID, t, m.Note)
		}
	})
}

// DecideListed accepts or rejects every listed candidate, as one undo step. Among stages it accepts those that are not listed.
func (d *Desk) DecideListed(accept bool) {
	if !d.Editable() {
		return
	}
	var ids []int64
	for _, m := range d.Queue.Rows {
		if m.State == annotations.Candidate {
			ids = append(ids, idsOf(d.Together(m))...)
		}
	}
	if d.Review.Type.IsStage() {
		ids = d.Study.Suggestions(d.Study.Doubt())
	}
	if undo := d.KeyOf("undo"); accept {
		d.Say(i18n.Tf("Candidates accepted: %d. %s takes it back.", d.Study.Scoring.Accept(ids...), undo))
	} else {
		d.Say(i18n.Tf("Candidates rejected: %d. %s takes it back.", d.Study.Scoring.Reject(ids...), undo))
	}
}

// Undo takes the last action back.
func (d *Desk) Undo() { d.revert(d.Study.Scoring.Undo, i18n.T("Undone")) }

// Redo takes the last Undo back.
func (d *Desk) Redo() { d.revert(d.Study.Scoring.Redo, i18n.T("Redone")) }

// revert turns to what changed, if that lies in one place.
func (d *Desk) revert(step func() (annotations.Entry, bool), done string) {
	if !d.Editable() {
		return
	}
	d.Batch(func() {
		entry, ok := step()
		if !ok {
			d.Say(i18n.T("There is nothing to undo or redo."))
			return
		}
		action := annotations.Action(entry.Detail)
		scattered := slices.ContainsFunc(entry.Changes, func(c annotations.Change) bool {
			return (c.Mark().Onset - entry.Changes[0].Mark().Onset).Abs() > 2*time.Minute
		})
		switch {
		case d.Gallery.Open && action == annotations.ActReview:
			d.Gallery.Screen = nil
		case len(entry.Changes) == 0 || scattered || action == annotations.ActRerank:
		case entry.Changes[0].Mark().Type.IsStage():
			d.GoToEpoch(d.Study.Grid().Index(entry.Changes[0].Mark().Span().Middle()))
		default:
			d.ShowMark(entry.Changes[0].Mark())
		}
		d.OnUndo(action)
		d.Say(done + ": " + words.Action(action))
	})
}
