package ui

import (
	"huso/annotations"
)

func (d *desk) nextCandidate(forward bool) {
	if next := d.review.NextCandidate(d.review.listing, d.selectedUnderReview(), d.position, forward); next != nil {
		d.showMark(next)
	} else {
		d.say(tr("No unreviewed candidate is listed."))
	}
}

func (d *desk) selectedUnderReview() *annotations.Mark {
	if m := d.selectedMark(); m != nil && m.Type == d.review.Type {
		return m
	}
	return nil
}

func (d *desk) decide(accept bool) {
	d.withSelection(func(m *annotations.Mark) {
		if !accept && !m.Automatic() {
			d.say(trf("A person drew this mark: %s removes it.", d.window.keys.first("delete")))
			return
		}
		d.batch(func() {
			next := d.review.NextCandidate(d.review.listing, m, 0, true)
			if accept {
				d.study.Scoring.Accept(m.ID)
			} else {
				d.study.Scoring.Reject(m.ID)
			}
			if next != nil && next.ID != m.ID {
				d.showMark(next)
			} else {
				d.say(tr("No unreviewed candidate is listed."))
			}
		})
	})
}

// decideListed accepts or rejects every listed candidate, as one undo step.
func (p *reviewPanel) decideListed(accept bool) {
	d := p.desk
	if !d.editable() {
		return
	}
	var ids []int64
	for _, m := range p.listing.Marks {
		if m.State == annotations.Candidate {
			ids = append(ids, m.ID)
		}
	}
	if undo := d.window.keys.first("undo"); accept {
		d.say(trf("Candidates accepted: %d. %s takes it back.", d.study.Scoring.Accept(ids...), undo))
	} else {
		d.say(trf("Candidates rejected: %d. %s takes it back.", d.study.Scoring.Reject(ids...), undo))
	}
}
