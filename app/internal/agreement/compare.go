// Package agreement compares scorings, and joins them by vote.
package agreement

import (
	"slices"
	"time"

	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/app/internal/number"
	"huso/recording"
)

// DefaultIoU is the overlap at which two marks are one event.
const DefaultIoU = 0.2

// EventAgreement compares events one to one.
type EventAgreement struct {
	TP        int           `json:"tp"`
	FP        int           `json:"fp"`
	FN        int           `json:"fn"`
	Precision number.Figure `json:"precision"`
	Recall    number.Figure `json:"recall"`
	F1        number.Figure `json:"f1"`
	MeanIoU   number.Figure `json:"mean_iou"` // of the matched pairs

	overlap float64
}

func newEventAgreement(c metrics.Counts, overlap float64) EventAgreement {
	return EventAgreement{
		c.TP,
		c.FP,
		c.FN,
		number.Figure(c.Precision()),
		number.Figure(c.Recall()),
		number.Figure(c.F1()),
		number.Figure(overlap / float64(c.TP)),
		overlap,
	}
}

// Plus pools two comparisons.
func (a EventAgreement) Plus(b EventAgreement) EventAgreement {
	return newEventAgreement(metrics.Counts{TP: a.TP + b.TP, FP: a.FP + b.FP, FN: a.FN + b.FN}, a.overlap+b.overlap)
}

// CompareEvents matches marks by time alone.
func CompareEvents(reference, other []annotations.Mark, iou float64) EventAgreement {
	a, b := Matchable(reference), Matchable(other)
	partners, counts := metrics.Match(a, b, iou)
	overlap := 0.0
	for i, partner := range partners {
		if partner >= 0 {
			overlap += a[i].IoU(b[partner])
		}
	}
	return newEventAgreement(counts, overlap)
}

// StageAgreement compares the epochs that both have scored, stage N aside. Lists run W, N1, N2, N3, R.
type StageAgreement struct {
	Epochs      int               `json:"epochs"`
	Accuracy    number.Figure     `json:"accuracy"`
	Kappa       number.Figure     `json:"kappa"`
	Confusion   metrics.Confusion `json:"confusion"` // a row for each of the reference's stages
	Sensitivity []number.Figure   `json:"sensitivity"`
	Selectivity []number.Figure   `json:"selectivity"`
}

// NewStageAgreement reads a confusion matrix.
func NewStageAgreement(c metrics.Confusion) StageAgreement {
	a := StageAgreement{Epochs: c.Total(), Accuracy: number.Figure(c.Accuracy()), Kappa: number.Figure(c.Kappa()), Confusion: c}
	for k := range c {
		a.Sensitivity = append(a.Sensitivity, number.Figure(c.Sensitivity(k)))
		a.Selectivity = append(a.Selectivity, number.Figure(c.Selectivity(k)))
	}
	return a
}

// CompareStages looks up the other's stage at the middle of each of the reference's epochs.
func CompareStages(reference, other []annotations.Mark) StageAgreement {
	c := metrics.NewConfusion(len(annotations.Stages))
	first := annotations.NewHypnogram(reference)
	second := annotations.NewHypnogram(other)
	for i, stage := range first.Stages {
		if theirs := second.At(
			first.EpochSpan(i).Middle(),
		); slices.Contains(annotations.Stages, stage) &&
			slices.Contains(annotations.Stages, theirs) {
			c[stage.Index()][theirs.Index()]++
		}
	}
	return NewStageAgreement(c)
}

// Matchable gives instants 0.2 s, so that they can overlap.
func Matchable(marks []annotations.Mark) (spans []recording.Span) {
	for _, m := range marks {
		spans = append(spans, m.Span())
		if m.Duration == 0 {
			spans[len(spans)-1] = m.Span().Widen(time.Second / 10)
		}
	}
	return spans
}
