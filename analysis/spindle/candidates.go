package spindle

import (
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/learn"
	"huso/analysis/learn/metrics"
	"huso/recording"
)

// Candidate is a possible spindle with the features that a model judges it by.
type Candidate struct {
	analysis.Event
	Features []float64 // nil for one that cannot be a spindle
}

// Night is one scored signal's candidates.
type Night struct {
	Signal     recording.Signal
	Gain       float64
	Candidates []Candidate
	// For training: the expert's marks, and the time that the expert looked at.
	Truth  []recording.Span
	Scored recording.Span

	sizes Sizes
}

// Classifier gives a candidate's probability of being a spindle.
type Classifier interface {
	Probability(features []float64) float64
}

// Adaptable is a model M that can learn from a review of some of a night's candidates.
type Adaptable[M any] interface {
	Adapt(reviewed learn.Data, all []Candidate) M
}

// matchIoU is how much a candidate and a mark must overlap to be one event.
const matchIoU = 0.2

// Select returns the candidates that reach a probability.
func Select(candidates []Candidate, model Classifier, threshold float64) []analysis.Event {
	var events []analysis.Event
	for _, c := range candidates {
		if c.Features != nil {
			c.Confidence = model.Probability(c.Features)
			if c.Confidence >= threshold {
				events = append(events, c.Event)
			}
		}
	}
	return events
}

func (n Night) scoredCandidates() []Candidate {
	return slices.DeleteFunc(slices.Clone(n.Candidates), func(c Candidate) bool { return !n.Scored.Contains(c.Start) })
}

// Labelled returns the candidates in the scored time, with class 1 for those that the expert marked.
func (n Night) Labelled() (candidates []Candidate, classes []int) {
	candidates = n.scoredCandidates()
	for _, c := range candidates {
		classes = append(classes, learn.Class(matchesAny(c.Span, n.Truth)))
	}
	return candidates, classes
}

func matchesAny(span recording.Span, marks []recording.Span) bool {
	return slices.ContainsFunc(marks, func(m recording.Span) bool { return m.IoU(span) >= matchIoU })
}

// bestThreshold returns the probability with the best pooled F1 on the nights.
// F1 is averaged with its neighbours, so that one lucky step is not chosen.
func bestThreshold(nights []Night, model Classifier) float64 {
	const steps, reach = 50, 4
	var counts [steps]metrics.Counts
	for _, n := range nights {
		events := Select(n.scoredCandidates(), model, 0)
		for step := range steps {
			var spans []recording.Span
			for _, e := range events {
				if e.Confidence >= float64(step)/steps {
					spans = append(spans, e.Span)
				}
			}
			_, c := metrics.Match(n.Truth, spans, matchIoU)
			counts[step] = counts[step].Plus(c)
		}
	}
	best, most := steps/2, 0.0
	for step := reach; step < steps-reach; step++ {
		sum := 0.0
		for _, c := range counts[step-reach : step+reach+1] {
			sum += c.F1()
		}
		if sum > most {
			best, most = step, sum
		}
	}
	return float64(best) / steps
}

// Reviewed returns the candidates that a person has ruled on, as examples. All others are left out.
func Reviewed(candidates []Candidate, confirmed, rejected []recording.Span) learn.Data {
	var d learn.Data
	for _, c := range candidates {
		if yes := matchesAny(c.Span, confirmed); c.Features != nil && (yes || matchesAny(c.Span, rejected)) {
			d.Add(c.Features, learn.Class(yes))
		}
	}
	return d
}

const shortestSpindle = 300 * time.Millisecond

// Examples returns the nights' candidates that have features, with class 1 for those that the expert marked.
func Examples(nights []Night) (d learn.Data) {
	for _, n := range nights {
		candidates, classes := n.Labelled()
		for i, c := range candidates {
			if c.Features != nil {
				d.Add(c.Features, classes[i])
			}
		}
	}
	return d
}
