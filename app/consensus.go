package app

import (
	"fmt"
	"strings"

	"huso/annotations"
	"huso/app/internal/agreement"
	"huso/recording"
)

const consensusKey = "consensus/" // before a scorer

// IsConsensus reports whether the current scoring was made by vote. No detector runs on it unasked.
func (s *Study) IsConsensus() bool { return s.settings[consensusKey+s.Scoring.Scorer] != "" }

// AddConsensus makes a new scorer from the votes of some opinions, and returns its name and the number of disputes.
func (s *Study) AddConsensus(base string, voters []string) (name string, disputes int) {
	name = base
	for n := 2; s.ScoringOf(name) != nil; n++ {
		name = fmt.Sprintf("%s %d", base, n)
	}
	var opinions [][]annotations.Mark
	for _, voter := range voters {
		opinions = append(opinions, annotations.Filter{ReviewedOnly: true}.Apply(s.Opinion(voter).All()))
	}
	marks := Vote(opinions, s.Grid())
	for i, m := range marks {
		marks[i].Scorer = name
		if m.State == annotations.Candidate {
			marks[i].Scorer = annotations.AutoScorer
			disputes++
		}
	}
	s.setSettings(map[string]string{consensusKey + name: strings.Join(voters, "\n"), doubtKey + name: "1"})
	s.ensureScorer(name).Import("vote", marks)
	return name, disputes
}

// Vote joins several opinions. What all agree on is accepted. What half or more hold is a dispute: a candidate, with their
// share as its confidence. What fewer hold is rejected. Whoever has marked nothing of a kind has no vote on it.
func Vote(opinions [][]annotations.Mark, grid Grid) []annotations.Mark {
	var epochs []recording.Span
	for i := range grid.Count() {
		epochs = append(epochs, grid.Span(i))
	}
	return agreement.Vote(opinions, epochs)
}
