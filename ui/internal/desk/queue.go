package desk

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"huso/analysis/learn"
	"huso/annotations"
	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
)

// Queue is what is under review, a row for each decision.
type Queue struct {
	Rows   []*annotations.Mark
	Open   int // rows that nobody has decided
	Hidden int // marks under the confidence threshold
	// Sure is the number of suggested stages that are not doubtful, and that nobody has accepted.
	Sure int
}

// Progress is how far a pass has come.
type Progress struct{ Done, All int }

// queueing keeps a queue up to date.
type queueing struct {
	listing app.Listing
	queue   Queue
	stages  Progress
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
	return d.updated(d.queues[p], usualReview(p))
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
		q.queue, q.stages = d.doubtfulEpochs(review)
	default:
		s.Relist(&q.listing, review, d.Display)
		q.queue = d.rowsOf(q.listing)
	}
	q.key = key
	return q
}

func (d *Desk) requeue() {
	if d.Review == usualReview(d.Pass) {
		d.Queue = d.queueOf(d.Pass).queue
	} else {
		d.Queue = d.updated(&d.filteredQueue, d.Review).queue
	}
	if d.lessons != nil {
		isLesson := func(m *annotations.Mark) bool { return slices.Contains(d.lessons, m.ID) }
		all := d.Queue.Rows
		d.Queue = Queue{}
		for _, m := range all {
			if slices.ContainsFunc(d.Together(m), isLesson) {
				d.Queue.Rows = append(d.Queue.Rows, m)
				d.Queue.Open = d.Queue.Open + learn.Class(m.State == annotations.Candidate)
			}
		}
	}
}

// Progress counts a pass's scored epochs, or its decided rows. Candidates that the slider hides are not done.
func (d *Desk) Progress(p *app.Pass) Progress {
	q := d.queueOf(p)
	if p == app.StagesPass {
		return q.stages
	}
	decided := len(q.queue.Rows) - q.queue.Open
	if d.Study.Scoring.Cover()[p.Types[0]] { // the candidates are a second opinion, and no work
		return Progress{decided, decided}
	}
	return Progress{decided, len(q.queue.Rows) + q.queue.Hidden}
}

// doubtfulEpochs goes through the recorded epochs between the lights. Each that nobody has scored is either a row or sure.
func (d *Desk) doubtfulEpochs(review app.Review) (q Queue, progress Progress) {
	grid := d.Study.Grid()
	lights := d.Study.Lights()
	signal := d.Study.Recording.Channel(0)
	doubt := d.Study.Doubt()
	for i := range grid.Count() {
		epoch := grid.Span(i)
		if _, recorded := signal.RunAt(epoch.Intersect(recording.Span{End: grid.Duration}).Middle()); !recorded || !epoch.Overlaps(lights) {
			continue
		}
		progress.All++
		switch scored, suggested := d.Study.Scoring.StageAt(epoch.Middle()); {
		case scored != nil:
			progress.Done++
		case suggested == nil || d.Display.Blind:
			q.Rows = append(q.Rows, &annotations.Mark{Onset: epoch.Start, Duration: epoch.Length(), State: annotations.Candidate})
		case suggested.Confidence.Value < doubt:
			q.Rows = append(q.Rows, suggested)
		default:
			q.Sure++
		}
	}
	q.Open = len(q.Rows)
	if review.ByDoubt {
		slices.SortStableFunc(q.Rows, func(a, b *annotations.Mark) int { return cmp.Compare(a.Confidence.Value, b.Confidence.Value) })
	}
	return q, progress
}

// rowsOf lists one mark for those that are decided together.
func (d *Desk) rowsOf(l app.Listing) Queue {
	q := Queue{Rows: l.Marks, Open: l.Open, Hidden: l.Hidden}
	if len(l.Marks) == 0 || !joins(l.Marks[0].Type) ||
		!slices.ContainsFunc(l.Marks, func(m *annotations.Mark) bool { return m.Channel != l.Marks[0].Channel }) {
		return q
	}
	q.Rows, q.Open = nil, 0
	taken := map[int64]bool{}
	for _, m := range l.Marks {
		if taken[m.ID] {
			continue
		}
		for _, other := range d.Together(m) {
			taken[other.ID] = true
		}
		q.Rows = append(q.Rows, m)
		if m.State == annotations.Candidate {
			q.Open++
		}
	}
	return q
}

// joins reports whether marks of a type on several channels can be one event.
func joins(t annotations.Type) bool { return t == annotations.LegMovement || t == annotations.Spindle }

// Together returns a mark, and those on other channels that one decision covers: both legs' movement, or one spindle on several leads.
func (d *Desk) Together(m *annotations.Mark) []*annotations.Mark {
	group, reach := []*annotations.Mark{m}, time.Duration(0)
	if m.Type == annotations.LegMovement {
		reach = time.Second / 2
	}
	alike := func(other *annotations.Mark) bool {
		return other.State.Confirmed() == m.State.Confirmed() && (other.State == annotations.Rejected) == (m.State == annotations.Rejected)
	}
	for i := 0; i < len(group) && joins(m.Type); i++ {
		for other := range d.Study.Scoring.Within(group[i].Span().Widen(reach), m.Type) {
			newChannel := !slices.ContainsFunc(group, func(in *annotations.Mark) bool { return in.Channel == other.Channel })
			if newChannel && alike(other) && d.Study.Shown(d.Display).Keeps(other) {
				group = append(group, other)
			}
		}
	}
	return group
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
	if next := d.nextRow(forward); next != nil {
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
