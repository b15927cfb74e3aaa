package main

import (
	"math/rand/v2"
	"testing"

	"huso/analysis/staging"
	"huso/internal/testkit/waveform"
)

func TestStagesThatMeanNothingScoreChance(t *testing.T) {
	var nights []staging.Night
	var fold []int
	random := rand.New(rand.NewPCG(1, 1))
	noise := func() (p staging.Powers) {
		for range 60 {
			p = append(p, waveform.Noise(random.Uint64(), 1, 5, 1))
		}
		return p
	}
	for subject := range folds {
		n := staging.Night{EEG: []staging.Powers{noise(), noise()}, EOG: noise()}
		for range 60 {
			n.Stages = append(n.Stages, random.IntN(staging.Classes))
		}
		nights, fold = append(nights, n), append(fold, subject)
	}
	scores, err := crossValidate(nights, fold)
	if len(scores) != 5 || err != nil {
		t.Fatal(scores, err)
	}
	for name, kappa := range scores {
		if kappa > 0.1 {
			t.Errorf("%s is %g", name, kappa)
		}
	}
}
