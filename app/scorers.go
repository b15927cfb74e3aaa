package app

import (
	"fmt"
	"slices"
	"strings"

	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
)

// Comparison is the current scorer's work against another's, which is the reference. Only confirmed marks take part.
type Comparison struct {
	Stages StageAgreement
	Types  []annotations.Type
	Events []EventAgreement // for each of Types
	// Disagreements are the epochs staged differently and the marks that only one has, by onset.
	Disagreements []annotations.Mark
}

// Compare measures the agreement with another scorer, on the types that both have marked.
func (s *Study) Compare(other string) (c Comparison) {
	confirmed := annotations.Filter{ReviewedOnly: true}
	mine, theirs := confirmed.Apply(s.Scoring.All()), confirmed.Apply(s.ScoringOf(other).All())
	c.Stages = CompareStages(theirs, mine)
	stages := annotations.NewHypnogram(theirs)
	for _, m := range annotations.OfTypes(mine, annotations.StageTypes...) {
		if stage := stages.At(m.Span().Middle()); stage != annotations.Unscored && stage != m.Type.Stage() {
			c.Disagreements = append(c.Disagreements, m)
		}
	}
	for _, t := range slices.DeleteFunc(s.Scoring.Types(), annotations.Type.IsStage) {
		a, b := annotations.OfTypes(theirs, t), annotations.OfTypes(mine, t)
		if len(a) > 0 && len(b) > 0 {
			c.Types, c.Events = append(c.Types, t), append(c.Events, CompareEvents(a, b, DefaultIoU))
			c.Disagreements = slices.Concat(c.Disagreements, unmatched(a, b), unmatched(b, a))
		}
	}
	slices.SortStableFunc(c.Disagreements, annotations.ByOnset)
	return c
}

func unmatched(marks, among []annotations.Mark) (lone []annotations.Mark) {
	partners, _ := metrics.Match(matchable(marks), matchable(among), DefaultIoU)
	for i, partner := range partners {
		if partner < 0 {
			lone = append(lone, marks[i])
		}
	}
	return lone
}

// Scorers lists who has a scoring in this study.
func (s *Study) Scorers() []string {
	var names []string
	for _, scoring := range s.scorings {
		names = append(names, scoring.Scorer)
	}
	return names
}

// HoldsDecisions reports whether any scorer has made or reviewed a mark.
func (s *Study) HoldsDecisions() bool {
	return slices.ContainsFunc(s.scorings, func(scoring *annotations.Scoring) bool {
		return store.Sheet{Marks: scoring.All()}.HoldsDecisions()
	})
}

// ScoringOf returns a scorer's scoring, or nil.
func (s *Study) ScoringOf(scorer string) *annotations.Scoring {
	if i := slices.Index(s.Scorers(), scorer); i >= 0 {
		return s.scorings[i]
	}
	return nil
}

// SwitchScorer makes a scorer's marks the current ones. A new scorer starts with none.
func (s *Study) SwitchScorer(name string) {
	s.Scoring = s.ensureScorer(name)
	s.thresholds = formats.Thresholds(s.settings, s.Scoring.Scorer)
	s.setSettings(map[string]string{lastScorerKey: s.Scoring.Scorer})
	s.OnMarks()
}

func (s *Study) ensureScorer(name string) *annotations.Scoring {
	name = strings.TrimSpace(name)
	if s.ScoringOf(name) == nil {
		s.adopt(annotations.NewScoring(name, nil, nil))
		s.write(store.Update{Scorer: name})
	}
	return s.ScoringOf(name)
}

// ReferenceFor names the scorer that a file to compare with is imported as. One expert's
// hypnogram and spindles go together; a second expert's spindles get a scorer of their own.
func (s *Study) ReferenceFor(base string, file formats.File) string {
	for name, n := base, 2; ; name, n = fmt.Sprintf("%s %d", base, n), n+1 {
		scoring := s.ScoringOf(name)
		if scoring == nil {
			return name
		}
		held := scoring.Types()
		clashes := slices.ContainsFunc(file.Marks, func(m annotations.Mark) bool { return slices.Contains(held, m.Type) })
		if !clashes && scoring != s.Scoring {
			return name
		}
	}
}
