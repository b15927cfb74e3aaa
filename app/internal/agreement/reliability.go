package agreement

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"time"

	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/app/internal/number"
	"huso/recording"
)

// UsualEpochs is how many consecutive epochs a laboratory checks.
const UsualEpochs = 200

// Share is the agreement on one question, epoch by epoch. It is null if either scorer has marked nothing of that kind.
type Share struct {
	Agreement number.Figure `json:"agreement"`
	Kappa     number.Figure `json:"kappa"`
}

// Difference is an epoch to talk over.
type Difference struct {
	Epoch     int              `json:"epoch"` // from 1
	Onset     number.Figure    `json:"onset_s"`
	Question  string           `json:"question"`
	Reference annotations.Type `json:"reference"` // empty for none
	Other     annotations.Type `json:"other"`
}

// Reliability is the check between scorers that accredited laboratories make.
type Reliability struct {
	Epochs      int          `json:"epochs"`
	Stages      Share        `json:"stages"`
	Breathing   Share        `json:"breathing"`
	Arousals    Share        `json:"arousals"`
	Legs        Share        `json:"legs"`
	Differences []Difference `json:"differences"`
}

// Shares returns them by the pass that each is of.
func (r *Reliability) Shares() map[annotations.Pass]*Share {
	return map[annotations.Pass]*Share{
		annotations.StagesPass:    &r.Stages,
		annotations.BreathingPass: &r.Breathing,
		annotations.ArousalsPass:  &r.Arousals,
		annotations.LegsPass:      &r.Legs,
	}
}

// CheckReliability compares the epochs that both have staged. An event belongs to the epoch in which it starts.
func CheckReliability(reference, other []annotations.Mark) Reliability {
	stages := [2]annotations.Hypnogram{annotations.NewHypnogram(reference), annotations.NewHypnogram(other)}
	var epochs []recording.Span
	for i, stage := range stages[0].Stages {
		if epoch := stages[0].EpochSpan(i); stage != annotations.Unscored && stages[1].At(epoch.Middle()) != annotations.Unscored {
			epochs = append(epochs, epoch)
		}
	}
	r := Reliability{Epochs: len(epochs), Differences: []Difference{}}
	for pass, share := range r.Shares() {
		types := pass.Queued()
		switch pass {
		case annotations.StagesPass:
			types = annotations.StageTypes
		case annotations.BreathingPass:
			types = annotations.RespiratoryTypes
		}
		marks := [2][]annotations.Mark{annotations.OfTypes(reference, types...), annotations.OfTypes(other, types...)}
		*share = Share{number.Figure(math.NaN()), number.Figure(math.NaN())}
		if len(marks[0]) == 0 || len(marks[1]) == 0 {
			continue
		}
		c := metrics.NewConfusion(len(types) + 1)
		for _, epoch := range epochs {
			said := [2]annotations.Type{longestIn(marks[0], epoch), longestIn(marks[1], epoch)}
			if pass == annotations.StagesPass {
				said = [2]annotations.Type{stages[0].At(epoch.Middle()).Type(), stages[1].At(epoch.Middle()).Type()}
			}
			c[slices.Index(types, said[0])+1][slices.Index(types, said[1])+1]++
			if said[0] != said[1] {
				r.Differences = append(
					r.Differences,
					Difference{
						int(epoch.Middle()/epoch.Length()) + 1,
						number.Figure(epoch.Start.Seconds()),
						string(pass),
						said[0],
						said[1],
					},
				)
			}
		}
		*share = Share{number.Figure(c.Accuracy()), number.Figure(c.Kappa())}
	}
	slices.SortFunc(r.Differences, func(a, b Difference) int { return cmp.Or(a.Epoch-b.Epoch, cmp.Compare(b.Question, a.Question)) })
	return r
}

// longestIn returns the type of the longest of some sorted marks that starts in an epoch, or nothing.
func longestIn(marks []annotations.Mark, epoch recording.Span) (t annotations.Type) {
	longest := time.Duration(-1)
	for i := sort.Search(len(marks), func(i int) bool { return marks[i].Onset >= epoch.Start }); i < len(marks) && marks[i].Onset < epoch.End; i++ {
		if marks[i].Duration > longest {
			t, longest = marks[i].Type, marks[i].Duration
		}
	}
	return t
}
