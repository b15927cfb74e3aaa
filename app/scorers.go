package app

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app/internal/agreement"
)

// Compare measures the agreement with another scorer, on the types that both have marked.
func (s *Study) Compare(other string) Comparison { return s.ComparePair(s.Scoring.Scorer, other) }

// ComparePair is Compare for any two opinions.
func (s *Study) ComparePair(one, reference string) Comparison {
	return agreement.CompareScorings(s.Opinion(one), s.Opinion(reference))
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
func (s *Study) HoldsDecisions() bool { return len(s.Workers()) > 0 }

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
		s.write(store.Update{Scorer: name, Incidental: true})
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

type opinionCache struct {
	revisionOf
	opinion *annotations.Scoring
}

// Opinion returns a scorer's scoring, for reading. That of annotations.AutoScorer is
// what the detectors proposed to the current scorer, as if it were all accepted.
func (s *Study) Opinion(name string) *annotations.Scoring {
	if name != annotations.AutoScorer {
		return cmp.Or(s.ScoringOf(name), annotations.NewScoring(name, nil, nil))
	}
	if key := (revisionOf{s.Scoring, s.Scoring.Revision()}); key != s.proposals.revisionOf {
		var proposed []annotations.Mark
		for _, m := range s.Scoring.All() {
			hidden := m.Confidence.Known && m.Confidence.Value < s.thresholds[m.Type]
			if m.ProposedDuration > 0 {
				m.Onset, m.Duration = m.ProposedOnset, m.ProposedDuration
			}
			m.State, m.Scorer = annotations.Accepted, name
			if m.Origin.Detector != "" && !hidden {
				proposed = append(proposed, m)
			}
		}
		s.proposals = opinionCache{key, annotations.NewScoring(name, proposed, nil)}
	}
	return s.proposals.opinion
}

// CheckScorerName tells whether a name is free for a person.
func (s *Study) CheckScorerName(name string) error {
	name = strings.TrimSpace(name)
	if name == "" || name == annotations.AutoScorer || strings.Contains(name, "\n") || s.ScoringOf(name) != nil {
		return fmt.Errorf("the name %q is taken, or cannot be a scorer's", name)
	}
	return nil
}

// RenameScorer gives a scorer another name, with their marks, history and choices. No job may be running for them.
func (s *Study) RenameScorer(from, to string) error {
	to, old := strings.TrimSpace(to), s.ScoringOf(from)
	if err := s.CheckScorerName(to); err != nil || old == nil {
		return cmp.Or(err, fmt.Errorf("there is no scorer %q", from))
	}
	moved := map[string]string{}
	for key, value := range s.settings {
		if kind, owner, _ := strings.Cut(key, "/"); owner == from && kind+"/" != skippedKey {
			moved[kind+"/"+to], moved[key] = value, ""
		}
	}
	if s.settings[lastScorerKey] == from {
		moved[lastScorerKey] = to
	}
	maps.Copy(s.settings, moved)
	s.write(store.Update{Scorer: to, Formerly: from, Settings: moved})
	old.Rename(to)
	s.OnMarks()
	return nil
}

// firstScorer returns the first that a night has of a list such as "ana,luis", or else nobody. One name is returned as it is.
func firstScorer(order string, has func(name string) bool) string {
	if !strings.Contains(order, ",") || has(order) {
		return order
	}
	for name := range strings.SplitSeq(order, ",") {
		if name = strings.TrimSpace(name); name != "" && has(name) {
			return name
		}
	}
	return ""
}

// Workers lists the scorers who have made or reviewed a mark.
func (s *Study) Workers() []string {
	return slices.DeleteFunc(s.Scorers(), func(name string) bool { return !store.Sheet{Marks: s.ScoringOf(name).All()}.HoldsDecisions() })
}

func among(names []string) func(string) bool {
	return func(name string) bool {
		return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(name, other) })
	}
}
