package legs

import (
	"context"
	"math"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/learn"
	"huso/analysis/learn/linear"
	"huso/analysis/learn/trees"
	"huso/recording"
)

// Model filters candidates.
type Model struct {
	Forest      trees.Forest       `json:"forest"`
	Corrections linear.Corrections `json:"corrections,omitempty"`
}

// Valid reports whether a model read from a file is whole.
func (m Model) Valid() bool {
	return m.Forest.Fits(len(Features)) && m.Corrections.Fits(len(Features)+1)
}

// compressed evens the features' skew and adds the duration, for the linear corrections.
func compressed(c Candidate) []float64 {
	x := make([]float64, 0, len(c.Features)+1)
	for _, v := range c.Features {
		x = append(x, math.Asinh(v))
	}
	return append(x, math.Log(c.Length().Seconds()))
}

// probability is the forest's; for a burst that meets the clinical rule it starts at one half,
// so that only a review, never the forest alone, can take such a burst away.
func (m Model) probability(leg Leg, c Candidate) float64 {
	p := m.Forest.Probability(c.Features)
	if leg.Method == Combined && !c.Weak {
		p = 0.5 + 0.49*p
	} else if c.Weak {
		p *= 0.6
	}
	return m.Corrections.Apply(p, compressed(c))
}

// Select returns the candidates that are more likely than not.
func (m Model) Select(leg Leg) []analysis.Event {
	var events []analysis.Event
	for _, c := range leg.Candidates {
		c.Confidence = m.probability(leg, c)
		if c.Confidence >= 0.5 {
			events = append(events, c.Event)
		}
	}
	return events
}

// Review is a leg with what a person has ruled on. Confirmed outranks Rejected.
type Review struct {
	Leg
	Confirmed, Rejected []recording.Span
}

// Adapt is AdaptToAll for one leg.
func (m Model) Adapt(leg Leg, confirmed, rejected []recording.Span) (Model, bool) {
	return m.AdaptToAll([]Review{{leg, confirmed, rejected}})
}

// AdaptToAll returns the model corrected by some reviews, and false if they hold fewer than four decisions.
// Candidates that nobody has ruled on teach nothing.
func (m Model) AdaptToAll(reviews []Review) (Model, bool) {
	var reviewed learn.Data
	var current []float64
	var all [][]float64
	for _, r := range reviews {
		confirmed := analysis.Union(r.Confirmed, 0)
		rejected := analysis.Union(r.Rejected, 0)
		for _, c := range r.Candidates {
			all = append(all, compressed(c))
			if yes := analysis.Touches(confirmed, c.Span); yes || analysis.Touches(rejected, c.Span) {
				reviewed.Add(compressed(c), learn.Class(yes))
				current = append(current, m.probability(r.Leg, c))
			}
		}
	}
	if len(reviewed.Y) < 4 {
		return m, false
	}
	m.Corrections = m.Corrections.Learn(reviewed, current, all, 10)
	return m, true
}

// Scored is a leg with an expert's marks, and the time that the expert looked at.
type Scored struct {
	Leg
	Truth []recording.Span
	Span  recording.Span
}

// Fit grows the forest. Positives are the marks; negatives are the same windows
// 20 s later where no mark is within 0.5 s, and as many unmarked candidates at most.
func Fit(ctx context.Context, legs []Scored) (Model, error) {
	var d learn.Data
	for _, leg := range legs {
		marked := analysis.Union(leg.Truth, 0)
		var centres [2][]time.Duration
		for _, mark := range leg.Truth {
			later := recording.Span{Start: mark.Start + 20*time.Second, End: mark.End + 20*time.Second}
			centres[1] = append(centres[1], mark.Middle())
			if leg.Span.Contains(later.End) && !analysis.Touches(marked, later.Widen(shortest)) {
				centres[0] = append(centres[0], later.Middle())
			}
		}
		for class := range centres {
			rows, err := leg.featuresAt(ctx, centres[class])
			if err != nil {
				return Model{}, err
			}
			for _, row := range rows {
				d.Add(row, class)
			}
		}
		unmarked := slices.DeleteFunc(slices.Clone(leg.Candidates), func(c Candidate) bool {
			return !leg.Span.Contains(c.Start) || analysis.Touches(marked, c.Widen(3*time.Second))
		})
		for i := 0; i < len(unmarked); i += len(unmarked)/(len(leg.Truth)+1) + 1 {
			d.Add(unmarked[i].Features, 0)
		}
	}
	forest, err := trees.FitForest(ctx, d, trees.ForestOptions{Trees: 250, Depths: []int{3, 2, 5}, LeastLeaf: 0.05})
	return Model{Forest: forest}, err
}
