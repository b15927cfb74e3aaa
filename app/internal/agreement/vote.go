package agreement

import (
	"cmp"
	"math"
	"slices"
	"time"

	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/recording"
)

// Vote joins several opinions on a night that has these epochs.
func Vote(opinions [][]annotations.Mark, epochs []recording.Span) []annotations.Mark {
	marks := voteOnStages(opinions, epochs)
	done := map[annotations.Type]bool{annotations.Note: true, annotations.Artifact: true}
	for _, m := range slices.Concat(opinions...) {
		if kin := m.Type.Kin(); !done[kin[0]] && !m.Type.IsStage() && !m.Type.IsPosition() {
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
	m.Origin = annotations.Origin{Detector: "vote"}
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

func voteOnStages(opinions [][]annotations.Mark, epochs []recording.Span) (marks []annotations.Mark) {
	var hypnograms []annotations.Hypnogram
	for _, opinion := range opinions {
		hypnograms = append(hypnograms, annotations.NewHypnogram(opinion))
	}
	for _, epoch := range epochs {
		var stages []annotations.Type
		for _, h := range hypnograms {
			if stage := h.At(epoch.Middle()); stage != annotations.Unscored {
				stages = append(stages, stage.Type())
			}
		}
		if len(stages) > 0 {
			winner, votes := commonest(stages)
			m := annotations.Mark{Onset: epoch.Start, Duration: epoch.Length(), Type: winner}
			marks = append(marks, voted(m, votes, len(stages), votes == len(stages)))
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
		partners, _ := metrics.Match(Matchable(own), Matchable(firsts), DefaultIoU)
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
			m.Onset += vote.Onset
			m.Duration += vote.Duration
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
