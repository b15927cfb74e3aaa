package report

import (
	"huso/analysis"
	"huso/annotations"
	"huso/recording"
)

// unjudged returns the time in which nobody could judge a subject, sorted and disjoint.
// An event of one of the types shows that somebody did judge its time.
func (n night) unjudged(subject annotations.Subject, types ...annotations.Type) []recording.Span {
	var lost, judged []recording.Span
	for _, m := range n.artifacts {
		if m.Unjudged == subject {
			lost = append(lost, m.Span())
		}
	}
	if len(lost) == 0 {
		return nil
	}
	for _, m := range annotations.OfTypes(n.marks, types...) {
		judged = append(judged, m.Span())
	}
	return analysis.Without(analysis.Union(lost, 0), analysis.Union(judged, 0))
}

// without returns the night with some sorted, disjoint time taken out of its minutes in each stage.
func (n night) without(lost []recording.Span) night {
	for i := 0; i < len(n.stages.Stages) && len(lost) > 0; i++ {
		stage, minutes := n.stages.Stages[i], analysis.Shared(lost, n.stages.EpochSpan(i).Intersect(n.period)).Minutes()
		if n.sleep.InStage[stage] -= minutes; stage.Asleep() {
			n.sleep.TST -= minutes
		}
	}
	return n
}

// judging returns the night as it is for counting some types of mark.
func (n night) judging(subject annotations.Subject, types ...annotations.Type) night {
	return n.without(n.unjudged(subject, types...))
}
