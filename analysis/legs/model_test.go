package legs

import (
	"slices"
	"testing"

	"huso/analysis"
	"huso/analysis/learn/trees"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// steady is a forest that gives every candidate one probability.
func steady(p float32) Model {
	return Model{Forest: trees.Forest{Trees: []trees.Tree{{Feature: []int32{0}, Left: []int32{0}, Value: []float32{p}}}}}
}

func TestTheForestAloneCannotTakeAwayABurstThatMeetsTheRule(t *testing.T) {
	for _, c := range []struct {
		method       Method
		weak         bool
		forest, want float32 // 0 if it is not proposed
	}{
		{Combined, false, 0, 0.5},
		{Combined, false, 1, 0.99},
		{Combined, true, 1, 0.6},
		{Combined, true, 0.75, 0},
		{ByShannon, false, 0.5, 0.5},
		{ByShannon, false, 0.25, 0},
	} {
		leg := Leg{
			Method:     c.method,
			Candidates: []Candidate{{Event: analysis.Event{Span: seconds(0, 1)}, Features: make([]float64, 96), Weak: c.weak}},
		}
		got := append(steady(c.forest).Select(leg), analysis.Event{})
		if !near(got[0].Confidence, float64(c.want), 1e-6) {
			t.Errorf("%+v: %v", c, got[0])
		}
	}
}

// twoKinds has a burst of 2 s every 15 s, by turns at 30 and at 70 Hz. The expert marks the faster ones.
func twoKinds(t *testing.T) (scored Scored, others []recording.Span) {
	x := waveform.Noise(1, 1, 240, 200)
	for k := range 14 {
		at := 10 + 15*float64(k)
		waveform.Add(x, waveform.Sine(30+40*float64(k%2), 30, 2, 200), at, 200)
		if k%2 == 1 {
			scored.Truth = append(scored.Truth, seconds(at, at+2))
		} else {
			others = append(others, seconds(at, at+2))
		}
	}
	scored.Leg, _ = found(t, Channels{EMG: emg(x)}, Combined)
	scored.Span = seconds(0, 240)
	return scored, others
}

func TestAForestLearnsWhatTheExpertMarksAndAReviewOverrulesTheRule(t *testing.T) {
	scored, others := twoKinds(t)
	m, err := Fit(t.Context(), []Scored{scored})
	if err != nil || !m.Valid() || len(scored.Candidates) != 14 {
		t.Fatal(len(scored.Candidates), err)
	}
	for k, c := range scored.Candidates {
		if p := m.Forest.Probability(c.Features); (p > 0.5) != (k%2 == 1) {
			t.Errorf("candidate %d has the probability %g", k, p)
		}
	}
	if _, enough := m.Adapt(scored.Leg, scored.Truth[:1], others[:2]); enough {
		t.Error("three decisions are enough")
	}
	m, enough := m.Adapt(scored.Leg, scored.Truth[:2], others[:2])
	if got := m.Select(scored.Leg); !enough || !m.Valid() ||
		!slices.EqualFunc(got, scored.Truth, func(e analysis.Event, want recording.Span) bool { return e.IoU(want) > 0.9 }) {
		t.Errorf("after four decisions: %v", got)
	}
}
