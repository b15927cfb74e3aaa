package agreement

import (
	"slices"

	"huso/analysis/learn/metrics"
	"huso/annotations"
)

// Lacking returns the marks that have no match of their own type among some others.
func Lacking(marks, among []annotations.Mark) (lone []annotations.Mark) {
	var types []annotations.Type
	for _, m := range marks {
		if !slices.Contains(types, m.Type) {
			types = append(types, m.Type)
			lone = append(lone, unmatched(annotations.OfTypes(marks, m.Type), annotations.OfTypes(among, m.Type))...)
		}
	}
	return lone
}

// Agreeing counts the decisions that some marks agree with: a confirmed one that they hold, or a rejected one that they do not.
func Agreeing(decisions, found []annotations.Mark) (agreed int) {
	lone := Lacking(decisions, found)
	for _, m := range decisions {
		if slices.Contains(lone, m) != m.State.Confirmed() {
			agreed++
		}
	}
	return agreed
}

// Comparison is the current scorer's work against another's, which is the reference. Only confirmed marks take part.
type Comparison struct {
	Stages StageAgreement
	Types  []annotations.Type
	Events []EventAgreement // for each of Types
	// Disagreements are the epochs staged differently and the marks that only one has, by onset.
	Disagreements []annotations.Mark
}

// CompareScorings measures one scoring against a reference, on the types that both have marked.
func CompareScorings(one, reference *annotations.Scoring) (c Comparison) {
	confirmed := annotations.Filter{ReviewedOnly: true}
	mine := confirmed.Apply(one.All())
	theirs := confirmed.Apply(reference.All())
	c.Stages = CompareStages(theirs, mine)
	stages := annotations.NewHypnogram(theirs)
	for _, m := range annotations.OfTypes(mine, annotations.StageTypes...) {
		if stage := stages.At(m.Span().Middle()); stage != annotations.Unscored && stage != m.Type.Stage() {
			c.Disagreements = append(c.Disagreements, m)
		}
	}
	for _, t := range one.Types() {
		a := annotations.OfTypes(theirs, t)
		b := annotations.OfTypes(mine, t)
		if len(a) > 0 && len(b) > 0 && !t.IsStage() && !t.IsPosition() {
			c.Types = append(c.Types, t)
			c.Events = append(c.Events, CompareEvents(a, b, DefaultIoU))
			c.Disagreements = slices.Concat(c.Disagreements, unmatched(a, b), unmatched(b, a))
		}
	}
	slices.SortStableFunc(c.Disagreements, annotations.ByOnset)
	return c
}

func unmatched(marks, among []annotations.Mark) (lone []annotations.Mark) {
	partners, _ := metrics.Match(Matchable(marks), Matchable(among), DefaultIoU)
	for i, partner := range partners {
		if partner < 0 {
			lone = append(lone, marks[i])
		}
	}
	return lone
}
