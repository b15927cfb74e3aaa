package desk

import (
	"huso/annotations"
	"huso/internal/i18n"
	"huso/ui/internal/words"
)

func (d *Desk) NextCandidate(forward bool) {
	if next := d.Review.NextCandidate(d.Listing, d.SelectedUnderReview(), d.Position, forward); next != nil {
		d.ShowMark(next)
	} else {
		d.Say(i18n.T("No unreviewed candidate is listed."))
	}
}

func (d *Desk) SelectedUnderReview() *annotations.Mark {
	if m := d.SelectedMark(); m != nil && m.Type == d.Review.Type {
		return m
	}
	return nil
}

func (d *Desk) Decide(accept bool) {
	d.WithSelection(func(m *annotations.Mark) {
		if !accept && !m.Automatic() {
			d.Say(i18n.Tf("A person drew this mark: %s removes it.", d.KeyOf("delete")))
			return
		}
		d.Batch(func() {
			next := d.Review.NextCandidate(d.Listing, m, 0, true)
			if accept {
				d.Study.Scoring.Accept(m.ID)
			} else {
				d.Study.Scoring.Reject(m.ID)
			}
			if next != nil && next.ID != m.ID {
				d.ShowMark(next)
			} else {
				d.Say(i18n.T("No unreviewed candidate is listed."))
			}
		})
	})
}

// DecideListed accepts or rejects every listed candidate, as one undo step.
func (d *Desk) DecideListed(accept bool) {
	if !d.Editable() {
		return
	}
	var ids []int64
	for _, m := range d.Listing.Marks {
		if m.State == annotations.Candidate {
			ids = append(ids, m.ID)
		}
	}
	if undo := d.KeyOf("undo"); accept {
		d.Say(i18n.Tf("Candidates accepted: %d. %s takes it back.", d.Study.Scoring.Accept(ids...), undo))
	} else {
		d.Say(i18n.Tf("Candidates rejected: %d. %s takes it back.", d.Study.Scoring.Reject(ids...), undo))
	}
}

// Revert undoes or redoes, and turns to what changed.
func (d *Desk) Revert(step func() (annotations.Entry, bool), done string) {
	d.Batch(func() {
		change, ok := step()
		if !ok {
			d.Say(i18n.T("There is nothing to undo or redo."))
			return
		}
		if len(change.Changes) > 0 {
			m := change.Changes[0].Mark()
			if m.Type.IsStage() {
				d.GoToEpoch(d.Study.Grid().Index(m.Span().Middle()))
			} else {
				d.ShowMark(m)
			}
		}
		d.Say(done + ": " + words.Action(annotations.Action(change.Detail)))
	})
}
