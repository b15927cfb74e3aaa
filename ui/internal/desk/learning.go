package desk

import (
	"context"
	"errors"

	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/ui/internal/words"
)

// OfferLessons narrows the queue to the spindles that the detector would learn most from.
func (d *Desk) OfferLessons() {
	d.Study.OfferLessons(func(ids []int64, err error) {
		if err != nil {
			d.Say(words.Sentence(words.Error(err)))
			return
		}
		d.Batch(func() {
			d.SetType(annotations.Spindle)
			d.Review = app.Review{Type: annotations.Spindle}
			d.lessons = ids
			d.filteredQueue = queueing{}
		})
		d.NextCandidate(true)
		d.Say(i18n.Tf("Decide these %d, then choose Detect › Learn from my review.", len(d.Queue.Rows)))
	})
}

// InLessons reports whether the queue is narrowed to them.
func (d *Desk) InLessons() bool { return d.lessons != nil }

// Learn refits a detector on the scorer's decisions, and tells done what came of it. The model is nil if it failed, or did worse.
func (d *Desk) Learn(detector *detectors.Detector, done func(account string, model *detectors.Model)) {
	d.Study.LearnAndTell(detector, d.Study.UsualRequest(detector), func(a app.Account, model *detectors.Model, err error) {
		if errors.Is(err, context.Canceled) {
			return
		} else if err != nil {
			done(words.Sentence(words.Error(err)), nil)
			return
		}
		if d.InLessons() {
			d.SetType(d.Review.Type)
		}
		text := i18n.Tf("%s: %d came, %d went.", i18n.T(detector.Title), a.Came, a.Went)
		if a.Decisions > 0 {
			text += " " + i18n.Tf("Of your %d decisions, held out, it agreed with %d and now with %d.", a.Decisions, a.Before, a.After)
		}
		if a.After < a.Before {
			text, model = text+" "+i18n.T("That is worse."), nil
		}
		done(text+" "+i18n.Tf("%s takes it back.", d.KeyOf("undo")), model)
	})
}
