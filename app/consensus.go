package app

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"huso/analysis/learn/metrics"
	"huso/annotations"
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
			disputes = disputes + 1
		}
	}
	s.setSettings(map[string]string{consensusKey + name: strings.Join(voters, "\n"), doubtKey + name: "1"})
	s.ensureScorer(name).Import("vote", marks)
	return name, disputes
}

// Vote joins several opinions. What all agree on is accepted. What half or more hold is a dispute: a candidate, with their
// share as its confidence. What fewer hold is rejected. Whoever has marked nothing of a kind has no vote on it.
func Vote(opinions [][]annotations.Mark, grid Grid) []annotations.Mark {
	marks := voteOnStages(opinions, grid)
	done := map[annotations.Type]bool{annotations.Note: true, annotations.Artifact: true}
	for _, m := range slices.Concat(opinions...) {
		if kin := m.Type.Kin(); !done[kin[0]] && !isOfEpochs(m.Type) {
			done[kin[0]] = true
			marks = append(marks, voteOnEvents(opinions, kin)...)
		}
	}
	slices.SortStableFunc(marks, annotations.ByOnset)
	return marks
}

func voted(m annotations.Mark, votes, voters int, unanimous bool) annotations.Mark {
	m.State = annotations.Candidate
	m.Confidence = annotations.Known(math.Round(100*float64(votes)/float64(voters)) / 100)
	m.Origin = (annotations.Origin{Detector: "vote"})
	if unanimous {
		m.State = annotations.Accepted
	}
	return m
}

// commonest returns the type with most votes; of two, the earlier voter's.
func commonest(types []annotations.Type) (winner annotations.Type, votes int) {
	counts := map[annotations.Type]int{}
	for _, t := range types {
		counts[t]++
	}
	winner = slices.MaxFunc(types, func(a, b annotations.Type) int { return counts[a] - counts[b] })
	return winner, counts[winner]
}

func voteOnStages(opinions [][]annotations.Mark, grid Grid) (marks []annotations.Mark) {
	var hypnograms []annotations.Hypnogram
	for _, opinion := range opinions {
		hypnograms = append(hypnograms, annotations.NewHypnogram(opinion))
	}
	for i := range grid.Count() {
		var stages []annotations.Type
		for _, h := range hypnograms {
			if stage := h.At(grid.Span(i).Middle()); stage != annotations.Unscored {
				stages = append(stages, stage.Type())
			}
		}
		if len(stages) > 0 {
			winner, votes := commonest(stages)
			marks = append(
				marks,
				voted(
					annotations.Mark{Onset: grid.Span(i).Start, Duration: grid.Epoch, Type: winner},
					votes,
					len(stages),
					votes == len(stages),
				),
			)
		}
	}
	return marks
}

func voteOnEvents(opinions [][]annotations.Mark, kin []annotations.Type) (marks []annotations.Mark) {
	var events [][]annotations.Mark // for each, the marks of those who hold it
	voters := 0
	for _, opinion := range opinions {
		own := annotations.OfTypes(opinion, kin...)
		voters += min(1, len(own))
		slices.SortStableFunc(events, func(a, b []annotations.Mark) int { return cmp.Compare(a[0].Onset, b[0].Onset) })
		var firsts []annotations.Mark
		for _, event := range events {
			firsts = append(firsts, event[0])
		}
		partners, _ := metrics.Match(matchable(own), matchable(firsts), DefaultIoU)
		for i, partner := range partners {
			if partner >= 0 {
				events[partner] = append(events[partner], own[i])
			} else {
				events = append(events, own[i:i+1:i+1])
			}
		}
	}
	for _, event := range events {
		m := annotations.Mark{
			Channel:   event[0].Channel,
			Frequency: event[0].Frequency,
			Amplitude: event[0].Amplitude,
			Details:   event[0].Details,
		}
		var types []annotations.Type
		for _, vote := range event {
			m.Onset = m.Onset + vote.Onset
			m.Duration = m.Duration + vote.Duration
			types = append(types, vote.Type)
		}
		held, alike := time.Duration(len(event)), 0
		m.Onset = (m.Onset / held).Round(time.Millisecond)
		m.Duration = (m.Duration / held).Round(time.Millisecond)
		m.Type, alike = commonest(types)
		m = voted(m, len(event), voters, alike == voters)
		if 2*len(event) < voters {
			m.State = annotations.Rejected
		}
		marks = append(marks, m)
	}
	return marks
}
