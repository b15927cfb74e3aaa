package spindle

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/analysis/learn"
	"huso/analysis/learn/linear"
	"huso/analysis/learn/svm"
	"huso/recording"
)

// MorletModel is the classifier of the Morlet method.
type MorletModel struct {
	SVM         svm.Model          `json:"svm"`
	Threshold   float64            `json:"threshold"`
	Corrections linear.Corrections `json:"corrections,omitempty"`
	// Histograms are of the training candidates, one for each feature. A model of release 0.1.0 has none.
	Histograms []Histogram `json:"histograms,omitempty"`
}

// Histogram is one feature's spread among false candidates, then among experts' spindles, as shares in equal bins.
type Histogram struct {
	Low    float64      `json:"low"`
	High   float64      `json:"high"`
	Shares [2][]float64 `json:"shares"`
}

// Width returns how many of the features the model reads: the eight published ones, or the further ones too.
func (m MorletModel) Width() int { return len(m.SVM.Scaler.Mean) }

// Valid reports whether a model read from a file is whole.
func (m MorletModel) Valid() bool {
	known := m.Width() == len(MorletFeatures) || m.Width() == len(MorletFeatures)+len(FurtherFeatures)
	return known && m.SVM.Fits(m.Width()) && m.Corrections.Fits(m.Width())
}

// Probability implements Classifier.
func (m MorletModel) Probability(features []float64) float64 {
	features = features[:m.Width()]
	return m.Corrections.Apply(m.SVM.Probability(features), features)
}

// Adapt returns the model corrected by a review of some of a night's candidates.
func (m MorletModel) Adapt(reviewed learn.Data, all []Candidate) MorletModel {
	var current []float64
	var rows [][]float64
	for _, x := range reviewed.X {
		current = append(current, m.Probability(x))
	}
	for _, c := range all {
		if c.Features != nil {
			rows = append(rows, c.Features[:m.Width()])
		}
	}
	m.Corrections = m.Corrections.Learn(reviewed.Discounted(m.Probability, m.Threshold).Leading(m.Width()), current, rows, adaptRidge)
	return m
}

// MorletCandidates pre-detects and describes a whole signal.
func MorletCandidates(ctx context.Context, s recording.Signal, o MorletOptions) (Night, []string, error) {
	gain, warnings, err := Survey(ctx, s)
	if err != nil {
		return Night{}, nil, err
	}
	n := Night{Signal: s, Gain: gain}
	if n.sizes, err = MeasureSizes(analysis.WithProgress(ctx, func(float64) {}), s, gain, o); err != nil {
		return n, nil, err
	}
	events, err := predetect(analysis.Part(ctx, 0, 2), s, gain, n.sizes, o)
	if err == nil {
		n.Candidates, err = n.describe(analysis.Part(ctx, 1, 2), events, o)
	}
	return n, warnings, err
}

func (n Night) describe(ctx context.Context, events []analysis.Event, o MorletOptions) ([]Candidate, error) {
	return analysis.Map(ctx, len(events), func(_ context.Context, w *Describer, i int) (Candidate, error) {
		if _, recorded := n.Signal.RunAt(events[i].Middle()); !recorded || events[i].Length() > LongestFit {
			return Candidate{Event: events[i]}, nil
		}
		d, err := w.Describe(n.Signal, events[i].Span, n.Gain, o)
		return Candidate{events[i], d.ForModel(n.sizes)}, err
	})
}

// Balanced is an expert's marks and as many stretches of pre-detections outside them.
type Balanced struct {
	Candidates []Candidate
	Classes    []int
}

// Balanced describes the night's balanced candidates. The negatives are a seeded draw.
func (n Night) Balanced(ctx context.Context, o MorletOptions) (Balanced, error) {
	var b Balanced
	var events, negatives []analysis.Event
	for _, mark := range n.Truth {
		if mark.Length() >= shortestSpindle {
			events = append(events, analysis.Event{Span: mark})
			b.Classes = append(b.Classes, 1)
		}
	}
	marked := analysis.Union(n.Truth, 0)
	for _, c := range n.scoredCandidates() {
		rest := c.Span
		for _, mark := range marked {
			if mark.Overlaps(rest) {
				negatives = append(negatives, analysis.Event{Span: recording.Span{Start: rest.Start, End: mark.Start}})
				rest.Start = mark.End
			}
		}
		negatives = append(negatives, analysis.Event{Span: rest})
	}
	negatives = slices.DeleteFunc(negatives, func(e analysis.Event) bool { return e.Length() < shortestSpindle })
	order := rand.New(rand.NewPCG(1, 0)).Perm(len(negatives))
	for _, i := range order[:min(len(order), len(events))] {
		events = append(events, negatives[i])
		b.Classes = append(b.Classes, 0)
	}
	var err error
	b.Candidates, err = n.describe(ctx, events, o)
	return b, err
}

// FitMorlet tunes the SVM on the nights' own pre-detections that have a zone, as it will meet them.
func FitMorlet(ctx context.Context, nights []Night, o MorletOptions) (MorletModel, error) {
	d := Examples(nights)
	if o.Published > 0 {
		d = d.Leading(len(MorletFeatures))
	}
	const mostExamples = 2000 // the kernel matrix grows with their square
	machine, err := svm.Tune(ctx, d.Thinned(mostExamples))
	m := MorletModel{SVM: machine}
	if err == nil {
		m.Threshold = bestThreshold(nights, m)
		m.Histograms = histogramsOf(d)
	}
	return m, err
}

func histogramsOf(d learn.Data) (all []Histogram) {
	const bins = 12
	for j := range d.X[0] {
		column := learn.Column(d.X, j)
		h := Histogram{
			Low:    floats.Min(column),
			High:   series.Quantile(column, 0.98) + 1e-6,
			Shares: [2][]float64{make([]float64, bins), make([]float64, bins)},
		}
		for i, v := range column {
			h.Shares[d.Y[i]][min(bins-1, int(bins*(v-h.Low)/(h.High-h.Low)))]++
		}
		for _, shares := range h.Shares {
			total := floats.Sum(shares)
			for k := range shares {
				shares[k] = math.Round(1000*shares[k]/total) / 1000
			}
		}
		all = append(all, h)
	}
	return all
}
