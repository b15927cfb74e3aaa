package detectors

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"huso/analysis"
	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/app/internal/agreement"
	"huso/internal/i18n"
	"huso/recording"
)

var errNoAdapting = errors.New("this detector does not learn from a review")

// Adaptation is a model that has learnt from reviews, with its account.
type Adaptation struct {
	Model               *Model
	Subjects, Decisions int
	// Before and After are the agreement with the reviews of the starting model, and of one that has not seen
	// the subject: kappa for stages, and else F1. They are NaN where no subject can be left out.
	Before, After float64
}

// Measured reports whether there is an account.
func (a Adaptation) Measured() bool { return !math.IsNaN(a.Before + a.After) }

// Worse reports whether the starting model did better, as the figures are printed.
func (a Adaptation) Worse() bool { return math.Round(1000*a.After) < math.Round(1000*a.Before) }

// Account words it, and advises against a model that did worse.
func (a Adaptation) Account() string {
	text := i18n.Tf("Decisions: %d. Sleepers: %d.", a.Decisions, a.Subjects) + " "
	if !a.Measured() {
		return text + i18n.T("No night can be left out, so nobody knows whether the new model is better. Review another first.")
	}
	text += i18n.Tf("On nights left out, the agreement with the reviews (%s) goes from %.3f to %.3f.", a.measure(), a.Before, a.After)
	if a.Worse() {
		text += " " + i18n.T("The new model does worse: keep the one in use.")
	}
	return text
}

func (a Adaptation) measure() string {
	if a.Model.Detector == stages.Name {
		return "kappa"
	}
	return "F1"
}

// StartsFromAModel reports whether the request's method has one that reviews can move.
func (d *Detector) StartsFromAModel(request Request) bool {
	method, _, err := d.resolve(request, true)
	return d.Adapts && err == nil && method.Learns()
}

// LearnFrom moves the request's model, or the embedded one, towards the examples' reviews.
// Only decisions teach, and time that was reviewed in full.
func (d *Detector) LearnFrom(ctx context.Context, request Request, examples []Example) (Adaptation, error) {
	method, request, err := d.resolve(request, true)
	if err != nil {
		return Adaptation{}, err
	}
	engine, err := d.trainable(method)
	if err != nil {
		return Adaptation{}, err
	}
	examples = slices.DeleteFunc(withRequest(examples, request), func(e Example) bool { return !e.Complete && len(e.decisions()) == 0 })
	if len(examples) == 0 {
		return Adaptation{}, ErrTooLittleReview
	}
	a, err := engine.learnFrom(ctx, examples)
	if err != nil {
		return a, err
	}
	a.Model.Detector, a.Model.Method, a.Model.Settings = d.Name, method.Name, request.Settings
	a.Model.Data = fmt.Sprintf("%s Then adapted to %d decisions on %d sleepers.", request.Model.Data, a.Decisions, a.Subjects)
	if a.Measured() {
		key := strings.ToLower(a.measure()) + "_on_decisions"
		a.Model.Scores = map[string]float64{key: math.Round(1000*a.After) / 1000, key + "_before": math.Round(1000*a.Before) / 1000}
	}
	return a, nil
}

func (e Example) decisions() []annotations.Mark {
	return slices.DeleteFunc(slices.Clone(e.Review), func(m annotations.Mark) bool { return m.State == annotations.Candidate })
}

// reviewed is an example with the time in which a person looked at everything, sorted and disjoint.
type reviewed[E any] struct {
	labelled[E]
	inFull []recording.Span
}

func (r reviewed[E]) inFullAt(span recording.Span) bool {
	return analysis.Touches(r.inFull, recording.Span{Start: span.Middle(), End: span.Middle() + 1})
}

// reviewedInFull returns the time of an imported scoring, and each long stretch in which a person has decided
// all that is proposed and has also drawn a mark, which shows that they looked between the candidates.
func (e Example) reviewedInFull(proposed []annotations.Mark) (spans []recording.Span) {
	const shortest = 10 * time.Minute
	if e.Complete {
		return []recording.Span{e.Scored}
	}
	hull := func(marks []annotations.Mark) recording.Span {
		return recording.Span{Start: marks[0].Onset, End: marks[len(marks)-1].End()}
	}
	decisions := slices.SortedFunc(slices.Values(e.decisions()), annotations.ByOnset)
	isDrawn := func(m annotations.Mark) bool { return m.State == annotations.Manual }
	imported := slices.DeleteFunc(slices.Clone(decisions), func(m annotations.Mark) bool { return !m.Imported || !isDrawn(m) })
	if len(imported) > 0 {
		spans = append(spans, hull(imported))
	}
	decided := analysis.Union(annotations.Spans(decisions), 0)
	open := slices.DeleteFunc(
		annotations.Spans(slices.Concat(proposed, e.Review)),
		func(s recording.Span) bool { return analysis.Touches(decided, s) },
	)
	for _, stretch := range analysis.Without([]recording.Span{e.Scored}, analysis.Union(open, 0)) {
		if stretch.Length() < shortest {
			continue
		}
		within := annotations.Starting(decisions, stretch)
		if slices.ContainsFunc(within, isDrawn) && slices.ContainsFunc(within, annotations.Mark.Automatic) &&
			hull(within).Length() >= shortest {
			spans = append(spans, hull(within))
		}
	}
	return analysis.Union(spans, 0)
}

// tally is the agreement of some marks with reviews.
type tally struct {
	events metrics.Counts
	stages metrics.Confusion
}

func (t tally) figure() float64 {
	if t.stages != nil {
		return t.stages.Kappa()
	}
	return t.events.F1()
}

// count leaves out what was found where nobody has ruled.
func (r reviewed[E]) count(t *tally, found []annotations.Mark) {
	decisions := r.decisions()
	confirmed := annotations.Filter{}.Apply(decisions)
	if slices.ContainsFunc(decisions, func(m annotations.Mark) bool { return m.Type.IsStage() }) {
		if t.stages == nil {
			t.stages = metrics.NewConfusion(len(annotations.Stages))
		}
		t.stages.Add(agreement.CompareStages(confirmed, found).Confusion)
		return
	}
	ruled := analysis.Union(annotations.Spans(decisions), 0)
	found = slices.DeleteFunc(
		slices.Clone(found),
		func(m annotations.Mark) bool { return !r.inFullAt(m.Span()) && !analysis.Touches(ruled, m.Span()) },
	)
	_, counts := metrics.Match(agreement.Matchable(confirmed), agreement.Matchable(found), agreement.DefaultIoU)
	t.events = t.events.Plus(counts)
}

func (l learner[E, M]) learnFrom(ctx context.Context, examples []Example) (a Adaptation, _ error) {
	if l.adapt == nil {
		return a, errNoAdapting
	}
	start, err := decodeModel[M](examples[0].Model, l.features)
	if err != nil {
		return a, err
	}
	all, err := l.extractAll(ctx, examples)
	if err != nil {
		return a, err
	}
	var reviews []reviewed[E]
	var before tally
	subjects := map[string]bool{}
	for _, e := range all {
		proposed := l.predict(start, e.extracted, e.Input)
		r := reviewed[E]{e, e.reviewedInFull(proposed)}
		r.count(&before, proposed)
		reviews = append(reviews, r)
		subjects[e.Subject] = true
		a.Decisions += len(e.decisions())
	}
	learnt, err := l.adapt(start, reviews)
	if err != nil {
		return a, err
	}
	a.Subjects, a.Before = len(subjects), before.figure()
	a.After = l.agreementLeftOut(start, all, reviews)
	a.Model, err = l.encode(learnt)
	return a, cmp.Or(ctx.Err(), err)
}

// agreementLeftOut is NaN unless every fold leaves enough to learn from.
func (l learner[E, M]) agreementLeftOut(start M, all []labelled[E], reviews []reviewed[E]) float64 {
	var after tally
	folds, count := subjectFolds(all)
	for fold := range count {
		var others []reviewed[E]
		for i, r := range reviews {
			if folds[i] != fold {
				others = append(others, r)
			}
		}
		model, err := l.adapt(start, others)
		if err != nil {
			return math.NaN()
		}
		for i, r := range reviews {
			if folds[i] == fold {
				r.count(&after, l.predict(model, r.extracted, r.Input))
			}
		}
	}
	return after.figure()
}
