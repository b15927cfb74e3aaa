// Package experiments repeats the experiments of the methods' sources, and plots them.
package experiments

import (
	"maps"

	"huso/analysis"
	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/app/figure"
	"huso/recording"
)

// Case is one scored recording, with what a method extracted from it.
type Case[E any] struct {
	Subject   string
	Truth     []annotations.Mark // the expert's marks that start within Scored
	Scored    recording.Span
	Extracted E
}

// Insights are the results of the study tools: figures by file name, and numbers by name.
type Insights struct {
	Figures map[string]figure.Figure
	Numbers map[string]float64
}

// With returns the figures and numbers of both.
func (i Insights) With(other Insights) Insights {
	both := Insights{Figures: map[string]figure.Figure{}, Numbers: map[string]float64{}}
	for _, part := range []Insights{i, other} {
		maps.Copy(both.Figures, part.Figures)
		maps.Copy(both.Numbers, part.Numbers)
	}
	return both
}

func single(panel figure.Panel) figure.Figure { return figure.Figure{Panels: []figure.Panel{panel}} }

// match counts the events in the scored time against the expert's marks of a type.
func (e Case[E]) match(t annotations.Type, events []analysis.Event, iou float64) metrics.Counts {
	var spans []recording.Span
	for _, event := range events {
		if e.Scored.Contains(event.Start) {
			spans = append(spans, event.Span)
		}
	}
	var truth []recording.Span
	for _, m := range annotations.OfTypes(e.Truth, t) {
		if m.State != annotations.Rejected {
			truth = append(truth, m.Span())
		}
	}
	_, counts := metrics.Match(truth, spans, iou)
	return counts
}
