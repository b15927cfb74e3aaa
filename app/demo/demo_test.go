package demo

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/internal/testkit/sandbox"
	"huso/recording"
)

func TestTheSeedDecidesTheNight(t *testing.T) {
	var first, again, other bytes.Buffer
	_ = Write(&first, 0.05, 1)
	_ = Write(&again, 0.05, 1)
	_ = Write(&other, 0.05, 2)
	if !bytes.Equal(first.Bytes(), again.Bytes()) || bytes.Equal(first.Bytes(), other.Bytes()) {
		t.Fatal("the same seed must give the same night, and another seed another")
	}
}

func TestAnHourHasEveryStageAndSaysItIsSynthetic(t *testing.T) {
	sandbox.Home(t)
	path, err := Ensure(1, DefaultSeed)
	if err != nil {
		t.Fatal(err)
	}
	r, err := recording.Open(path, recording.Options{})
	if err != nil || !r.Synthetic || len(r.Warnings) > 0 {
		t.Fatal(r, err)
	}
	defer r.Close()
	stages := newPlan(Adult, DefaultSeed, 120).stages
	spread := func(channel int, stage annotations.Stage) float64 {
		start := time.Duration(slices.Index(stages, stage)+1) * annotations.DefaultEpoch
		x, _, _ := r.Channel(channel).Samples(nil, recording.Span{Start: start, End: start + annotations.DefaultEpoch})
		return series.Quantile(x, 0.75) - series.Quantile(x, 0.25)
	}
	if spread(central, annotations.N3) < 2*spread(central, annotations.N1) ||
		spread(chin, annotations.REM) > spread(chin, annotations.N2)/2 {
		t.Error("deep sleep must have large waves, and REM a slack chin")
	}
}
