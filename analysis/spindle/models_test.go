package spindle

import (
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"huso/analysis"
	"huso/analysis/learn"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// byFirstFeature is a classifier whose probability is given to it.
type byFirstFeature struct{}

func (byFirstFeature) Probability(features []float64) float64 { return features[0] }

// ranked returns a night with a candidate of 1 s every 2 s. Its first feature rises from 0 to 1, and the expert marks those over a line.
func ranked(count, width int, line float64) Night {
	n := Night{Scored: seconds(0, float64(2*count))}
	noise := waveform.Noise(1, 0.1, float64(count*width), 1)
	for i := range count {
		c := Candidate{analysis.Event{Span: seconds(float64(2*i), float64(2*i+1))}, noise[i*width:][:width]}
		c.Features[0] = (float64(i) + 0.5) / float64(count)
		if c.Features[0] > line {
			n.Truth = append(n.Truth, c.Span)
		}
		n.Candidates = append(n.Candidates, c)
	}
	return n
}

func TestSelectKeepsTheCandidatesThatReachTheThreshold(t *testing.T) {
	candidates := []Candidate{{Features: []float64{0.49}}, {Features: []float64{0.5}}, {}, {Features: []float64{0.9}}}
	if got := Select(candidates, byFirstFeature{}, 0.5); !slices.Equal(got, []analysis.Event{{Confidence: 0.5}, {Confidence: 0.9}}) {
		t.Error(got)
	}
}

func TestACandidateIsTheExpertsAtAFifthOfOverlapAndOnlyInTheScoredTime(t *testing.T) {
	n := ranked(5, 1, 2)
	n.Truth = []recording.Span{seconds(0, 0.25), seconds(2, 2.19), seconds(4, 5), seconds(8, 9)}
	n.Scored = seconds(0, 8)
	n.Candidates[2].Features = nil
	if _, classes := n.Labelled(); !slices.Equal(classes, []int{1, 0, 1, 0}) {
		t.Error(classes)
	}
	if d := Examples([]Night{n}); !slices.Equal(d.Y, []int{1, 0, 0}) {
		t.Error("examples:", d.Y)
	}
	if d := Reviewed(n.Candidates, n.Truth[:3], []recording.Span{seconds(6, 7)}); !slices.Equal(d.Y, []int{1, 0}) || d.X[1][0] != 0.7 {
		t.Error("reviewed:", d)
	}
}

func TestTheBestThresholdIsTheExpertsLine(t *testing.T) {
	for _, line := range []float64{0.2, 0.6} {
		if got := bestThreshold([]Night{ranked(200, 1, line)}, byFirstFeature{}); !near(got, line, 0.011) {
			t.Errorf("%g, want %g", got, line)
		}
	}
}

// accepted is the share of a night's candidates that a model proposes.
func accepted(n Night, model Classifier, threshold float64) float64 {
	return float64(len(Select(n.Candidates, model, threshold))) / float64(len(n.Candidates))
}

// review returns every fifth candidate, decided by a scorer with a line of their own.
func review(n Night, line float64) (d learn.Data) {
	for i := 0; i < len(n.Candidates); i += 5 {
		d.Add(n.Candidates[i].Features, learn.Class(n.Candidates[i].Features[0] > line))
		d.Weights = append(d.Weights, 1)
	}
	return d
}

func TestTheSigmaModelLearnsTheExpertsLineAndThenAScorers(t *testing.T) {
	n := ranked(400, len(SigmaFeatures), 0.6)
	m, err := FitSigma([]Night{n})
	if err != nil || !m.Valid() || !near(accepted(n, m, m.Threshold), 0.4, 0.03) {
		t.Fatal(accepted(n, m, m.Threshold), err)
	}
	for _, line := range []float64{0.4, 0.6, 0.8} {
		if got := accepted(n, m.Adapt(review(n, line), nil), m.Threshold); !near(got, 1-line, 0.06) {
			t.Errorf("after a review with its line at %g, %g is proposed", line, got)
		}
	}
	features := n.Candidates[240].Features
	awake := slices.Concat(features, []float64{math.Log(0.1)})
	if got := learn.Logit(m.Probability(awake)) - learn.Logit(m.Probability(features)); !near(got, math.Log(0.1), 1e-9) {
		t.Errorf("wake adds %g to the log odds", got)
	}
	if _, err := FitSigma([]Night{ranked(10, len(SigmaFeatures), 2)}); !errors.Is(err, learn.ErrOneClass) {
		t.Error(err)
	}
}

func TestTheMorletModelLearnsFromEitherSetOfFeatures(t *testing.T) {
	n := ranked(100, len(MorletFeatures)+len(FurtherFeatures), 0.5)
	for published, width := range []int{13, 8} {
		m, err := FitMorlet(t.Context(), []Night{n}, MorletOptions{Published: float64(published)})
		if err != nil || !m.Valid() || m.Width() != width || len(m.Histograms) != width || !near(accepted(n, m, m.Threshold), 0.5, 0.06) {
			t.Fatalf("%d wide, proposing %g: %v", m.Width(), accepted(n, m, m.Threshold), err)
		}
		strict := m.Adapt(review(n, 2), n.Candidates)
		if !strict.Valid() || accepted(n, strict, m.Threshold) > accepted(n, m, m.Threshold)-0.05 {
			t.Errorf("after twenty rejections it proposes %g", accepted(n, strict, m.Threshold))
		}
	}
	if (MorletModel{}).Valid() || (SigmaModel{}).Valid() {
		t.Error("an empty model is valid")
	}
}

func TestAHistogramGivesEachClassItsShares(t *testing.T) {
	d := learn.Data{X: [][]float64{{10}, {10.5}, {13.5}, {22}, {22}, {21.5}}, Y: []int{0, 0, 0, 1, 1, 0}}
	h := histogramsOf(d)[0]
	if h.Low != 10 || !near(h.High, 22, 1e-3) || h.High == 22 ||
		!slices.Equal(h.Shares[0], []float64{0.5, 0, 0, 0.25, 0, 0, 0, 0, 0, 0, 0, 0.25}) || h.Shares[1][11] != 1 {
		t.Errorf("%+v", h)
	}
}

func TestMorletCandidatesAreDescribedAndBalancedAgainstTheExpertsMarks(t *testing.T) {
	n, _, err := MorletCandidates(t.Context(), eeg(200, plantedNight(200)), DefaultMorletOptions())
	checkPlanted(t, everyCandidate(n))
	if err != nil || slices.ContainsFunc(n.Candidates, func(c Candidate) bool { return len(c.Features) != 13 }) {
		t.Fatal(n.Candidates, err)
	}
	first := n.Candidates[0].Span
	n.Truth = []recording.Span{
		{Start: first.Start + 400*time.Millisecond, End: first.Start + 700*time.Millisecond},
		seconds(5, 5.29),
		seconds(6, 7),
		seconds(7, 8),
	}
	n.Scored = seconds(0, 20)
	b, err := n.Balanced(t.Context(), DefaultMorletOptions())
	if err != nil || !slices.Equal(b.Classes, []int{1, 1, 1, 0, 0}) {
		t.Fatal(b.Classes, err)
	}
	negatives := analysis.Union([]recording.Span{b.Candidates[3].Span, b.Candidates[4].Span}, 0)
	if want := analysis.Without([]recording.Span{first}, n.Truth[:1]); !slices.Equal(negatives, want) {
		t.Errorf("the negatives are %v, want %v", negatives, want)
	}
}
