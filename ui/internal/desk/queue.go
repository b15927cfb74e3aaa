package desk

import (
	"slices"
	"sort"

	"huso/analysis/learn"
	"huso/annotations"
	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
)

// queueing keeps a queue up to date.
type queueing struct {
	listing app.Listing
	queue   app.Queue
	stages  app.Progress
	key     queueKey
}

// queueKey is all that a queue depends on.
type queueKey struct {
	review    app.Review
	scoring   *annotations.Scoring
	recording *recording.Recording
	revision  int64
	threshold float64
	blind     bool
}

// queueOf returns the queue of a pass under its usual filters.
func (d *Desk) queueOf(p *app.Pass) *queueing {
	if d.queues[p] == nil {
		d.queues[p] = &queueing{}
	}
	return d.updated(d.queues[p], p.UsualReview())
}

func (d *Desk) updated(q *queueing, review app.Review) *queueing {
	s := d.Study
	inputs := slices.Concat(review.Types(), annotations.StageTypes, []annotations.Type{annotations.LightsOff, annotations.LightsOn})
	key := queueKey{review, s.Scoring, s.Recording, s.Scoring.Revision(inputs...), s.Filter().MinConfidence[review.Type], d.Display.Blind}
	if review.Type.IsStage() {
		key.threshold = s.Doubt()
	}
	switch {
	case key == q.key:
	case review.Type.IsStage():
		q.queue, q.stages = s.DoubtfulEpochs(review, d.Display)
	default:
		s.Relist(&q.listing, review, d.Display)
		q.queue = s.RowsOf(q.listing, d.Display)
	}
	q.key = key
	return q
}

func (d *Desk) requeue() {
	if d.Review == d.Pass.UsualReview() {
		d.Queue = d.queueOf(d.Pass).queue
	} else {
		d.Queue = d.updated(&d.filteredQueue, d.Review).queue
	}
	if d.lessons != nil {
		isLesson := func(m *annotations.Mark) bool { return slices.Contains(d.lessons, m.ID) }
		all := d.Queue.Rows
		d.Queue = app.Queue{}
		for _, m := range all {
			if slices.ContainsFunc(d.Together(m), isLesson) {
				d.Queue.Rows = append(d.Queue.Rows, m)
				d.Queue.Open = d.Queue.Open + learn.Class(m.State == annotations.Candidate)
			}
		}
	}
}

// Progress is the study's, from the queues that the desk keeps.
func (d *Desk) Progress(p *app.Pass) app.Progress {
	q := d.queueOf(p)
	if p == app.StagesPass {
		return q.stages
	}
	return d.Study.ProgressIn(p, q.queue)
}

// Together returns a mark, and those on other channels that one decision covers.
func (d *Desk) Together(m *annotations.Mark) []*annotations.Mark {
	return d.Study.Together(m, d.Display)
}

// CurrentRow returns the row of the selection or, among stages, of the current epoch; −1 if there is none.
func (d *Desk) CurrentRow() int {
	if d.Review.Type.IsStage() {
		middle := d.Study.Grid().Span(d.Epoch).Middle()
		return slices.IndexFunc(d.Queue.Rows, func(m *annotations.Mark) bool { return m.Span().Contains(middle) })
	}
	if m := d.SelectedMark(); m != nil {
		for _, member := range d.Together(m) {
			if i, listed := d.Review.Position(app.Listing{Marks: d.Queue.Rows}, member); listed {
				return i
			}
		}
	}
	return -1
}

// nextRow returns the undecided row after or before the current one, wrapping round, or nil.
func (d *Desk) nextRow(forward bool) *annotations.Mark {
	rows, at := d.Queue.Rows, d.CurrentRow()
	from := d.Position
	if m := d.SelectedMark(); m != nil {
		from = m.Onset
	}
	if at >= 0 && forward {
		at++
	} else if at < 0 && !d.Review.ByDoubt {
		at = sort.Search(len(rows), func(i int) bool { return rows[i].Onset >= from })
	}
	for step := range rows {
		i := max(0, at) + step
		if !forward {
			i = max(0, at) - 1 - step + len(rows)
		}
		if m := rows[i%len(rows)]; m.State == annotations.Candidate {
			return m
		}
	}
	return nil
}

// ShowRow goes to a row of the queue.
func (d *Desk) ShowRow(m *annotations.Mark) {
	if !d.Review.Type.IsStage() {
		d.ShowMark(m)
		return
	}
	d.GoToEpoch(d.Study.Grid().Index(m.Span().Middle()))
	d.following = true
}

// NextCandidate goes on in the queue, or back.
func (d *Desk) NextCandidate(forward bool) {
	if at := d.CurrentRow(); forward && at >= 0 && d.Review.Type.IsStage() && !d.following { // the epoch in view is doubtful itself
		d.ShowRow(d.Queue.Rows[at])
	} else if next := d.nextRow(forward); next != nil {
		d.ShowRow(next)
	} else {
		d.sayQueueIsDone()
	}
}

func (d *Desk) sayQueueIsDone() {
	if d.Queue.Sure > 0 && d.Review.Type.IsStage() {
		d.Say(i18n.Tf("No doubtful epoch is left. “Accept the rest” takes the other %d.", d.Queue.Sure))
	} else {
		d.Say(i18n.T("No unreviewed candidate is listed."))
	}
}

// Threshold returns the confidence that parts the queue from the rest.
func (d *Desk) Threshold() float64 {
	if d.Review.Type.IsStage() {
		return d.Study.Doubt()
	}
	return d.Study.Filter().MinConfidence[d.Review.Type]
}

// SetThreshold changes it, for every type that is listed.
func (d *Desk) SetThreshold(confidence float64, final bool) {
	d.Batch(func() {
		if !d.Editable() {
			d.Reload()
			return
		}
		if d.Review.Type.IsStage() {
			d.Study.SetDoubt(confidence)
			return
		}
		for _, t := range d.Review.Types() {
			d.Study.SetThreshold(t, confidence, final)
		}
	})
}
