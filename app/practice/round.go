// Package practice asks a student about a night, and meets each answer with a reference's. It changes no scoring.
package practice

import (
	"cmp"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/learn"
	"huso/annotations"
	"huso/app"
	"huso/app/inspect"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// Length is how many questions a round has, before those that were missed come back.
const Length = 20

// Question is an epoch to stage, or a stretch to call an event or nothing.
type Question struct {
	recording.Span
	Channel string
	// Right is the reference's answer; empty for no event.
	Right annotations.Type
	again bool
}

// Round is one student's questions on one pass.
type Round struct {
	Pass *app.Pass
	// Asked and Right count first attempts.
	Asked, Right int

	reference, evidence []annotations.Mark
	waiting             []Question
	confusions          map[[2]annotations.Type]int // by the right answer and the given one
}

// NewRound draws questions from a reference, alike for everyone who has the same seed. Each right answer comes about as often.
// evidence is what detectors have found: it explains answers, and what the reference lacks of it makes the hard questions.
func NewRound(pass *app.Pass, reference, evidence []annotations.Mark, seed uint64) (*Round, error) {
	marks := annotations.OfTypes(reference, pass.Types...)
	if len(marks) == 0 {
		return nil, errors.New(i18n.T("the reference has no marks of this pass"))
	}
	random := rand.New(rand.NewPCG(seed, uint64(len(marks))))
	byAnswer := map[annotations.Type][]Question{}
	for _, m := range marks {
		if m.Type != annotations.NREM.Type() && m.Type != annotations.Apnea { // no key gives these
			byAnswer[m.Type] = append(byAnswer[m.Type], Question{Span: m.Span(), Channel: m.Channel, Right: m.Type})
		}
	}
	if pass != app.StagesPass {
		byAnswer[""] = nonEvents(marks, annotations.OfTypes(evidence, pass.Types...), random)
	}
	r := &Round{Pass: pass, reference: reference, evidence: evidence, confusions: map[[2]annotations.Type]int{}}
	for range Length {
		for _, answer := range slices.Sorted(maps.Keys(byAnswer)) {
			if left := byAnswer[answer]; len(left) > 0 && len(r.waiting) < Length {
				i := random.IntN(len(left))
				r.waiting = append(r.waiting, left[i])
				byAnswer[answer] = slices.Delete(left, i, i+1)
			}
		}
	}
	if len(r.waiting) == 0 {
		return nil, errors.New(i18n.T("the reference has no marks of this pass"))
	}
	random.Shuffle(len(r.waiting), func(i, k int) { r.waiting[i], r.waiting[k] = r.waiting[k], r.waiting[i] })
	return r, nil
}

// nonEvents lie within the time that the reference has marks in, and clear of them.
func nonEvents(marks, candidates []annotations.Mark, random *rand.Rand) (questions []Question) {
	taken := analysis.Union(annotations.Spans(marks), 0)
	looked := recording.Span{Start: taken[0].Start, End: taken[len(taken)-1].End}
	offer := func(span recording.Span, channel string) {
		if looked.Contains(span.Start) && !analysis.Touches(taken, span.Widen(span.Length()/2)) {
			questions = append(questions, Question{Span: span, Channel: channel})
		}
	}
	for _, m := range candidates {
		offer(m.Span(), cmp.Or(marks[0].Channel, m.Channel))
	}
	for try := 0; try < 10*Length && len(questions) < Length; try++ {
		like := marks[random.IntN(len(marks))]
		start := looked.Start + time.Duration(random.Int64N(int64(looked.Length())+1))
		offer(recording.Span{Start: start, End: start + like.Duration}, like.Channel)
	}
	return questions
}

// Current returns the question that waits for an answer, if any does.
func (r *Round) Current() (Question, bool) {
	if len(r.waiting) == 0 {
		return Question{}, false
	}
	return r.waiting[0], true
}

// Left returns how many wait.
func (r *Round) Left() int { return len(r.waiting) }

// Feedback meets an answer.
type Feedback struct {
	Right bool
	Text  string
	// Marks are the reference's and the evidence around the question, to be drawn.
	Marks []annotations.Mark
}

func nameOf(answer annotations.Type) string { return cmp.Or(viewer.TypeName(answer), i18n.T("none")) }

// Answer takes the current question's. One that is missed comes back a few questions later.
func (r *Round) Answer(given annotations.Type) Feedback {
	const later = 5
	q := r.waiting[0]
	r.waiting = r.waiting[1:]
	f := Feedback{Right: given == q.Right, Text: i18n.Tf("Right: %s.", nameOf(q.Right)), Marks: r.around(q)}
	if !q.again {
		r.Asked++
		r.Right += learn.Class(f.Right)
	}
	if !f.Right && !q.again {
		r.confusions[[2]annotations.Type{q.Right, given}]++
	}
	if !f.Right {
		f.Text = i18n.Tf("The reference says: %s. You said: %s.", nameOf(q.Right), nameOf(given))
		q.again = true
		r.waiting = slices.Insert(r.waiting, min(later, len(r.waiting)), q)
	}
	f.Text += " " + why(q, f.Marks)
	return f
}

// around has a detector's marks only of the types that the reference has none of.
func (r *Round) around(q Question) []annotations.Mark {
	near := q.Widen(time.Minute)
	marks := annotations.Starting(r.reference, near)
	for _, m := range annotations.Starting(r.evidence, near) {
		if !slices.ContainsFunc(r.reference, func(own annotations.Mark) bool { return own.Type.Kin()[0] == m.Type.Kin()[0] }) {
			marks = append(marks, m)
		}
	}
	for i := range marks {
		marks[i].ID = 0
	}
	return marks
}

var eventRules = map[annotations.Type]string{
	"":                           i18n.Later("The reference has no mark here."),
	annotations.Spindle:          i18n.Later("A spindle is a burst of 11 to 16 Hz that stands out for 0.5 s or more."),
	annotations.Arousal:          i18n.Later("An arousal is an abrupt shift to faster rhythms for 3 s or more, after 10 s of sleep."),
	annotations.LegMovement:      i18n.Later("A leg movement rises 8 µV over the resting EMG, for 0.5 s or more."),
	annotations.ObstructiveApnea: i18n.Later("The flow stops while the belts go on."),
	annotations.CentralApnea:     i18n.Later("The flow and the belts both stop."),
	annotations.MixedApnea:       i18n.Later("The belts stop, and start again before the flow does."),
	annotations.Hypopnea:         i18n.Later("The flow falls by 30% or more, with a desaturation or an arousal."),
	annotations.RERA:             i18n.Later("Flattened or ever harder breaths end in an arousal."),
}

func why(q Question, marks []annotations.Mark) string {
	if q.Right.IsStage() {
		return inspect.WhyStage(q.Right.Stage(), q.Span, marks)
	}
	text := i18n.T(eventRules[q.Right]) + " " + i18n.Tf("It lasts %.1f s.", q.Length().Seconds())
	falls := annotations.Starting(
		annotations.OfTypes(marks, annotations.Desaturation),
		recording.Span{Start: q.Start, End: q.End + 30*time.Second},
	)
	if q.Right.IsRespiratory() && len(falls) > 0 && falls[0].Amplitude.Known {
		text += " " + i18n.Tf("The SpO2 falls by %.0f points after it.", falls[0].Amplitude.Value)
	}
	return text
}

// Confusions words the mistakes, the commonest first.
func (r *Round) Confusions() (lines []string) {
	for _, pair := range slices.SortedFunc(maps.Keys(r.confusions), func(a, b [2]annotations.Type) int {
		return cmp.Or(r.confusions[b]-r.confusions[a], slices.Compare(a[:], b[:]))
	}) {
		lines = append(lines, i18n.Tf("%s taken for %s: %d", nameOf(pair[0]), nameOf(pair[1]), r.confusions[pair]))
	}
	return lines
}
