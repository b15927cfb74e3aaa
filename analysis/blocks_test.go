package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"huso/internal/testkit/waveform"
	"huso/recording"
)

func TestBlocksStayInsideRunsAndKeepTime(t *testing.T) {
	s := recording.FromSamples("a", recording.EEG, 128, waveform.Sine(1, 1, 100, 128))
	s.Runs = []recording.Span{{End: 41 * time.Second}, {Start: 50 * time.Second, End: 100 * time.Second}}
	plan := Plan{Length: 30 * time.Second, Margin: 5 * time.Second, Rate: 100}
	spans, quality, err := Blocks(t.Context(), s, plan, func(_ *struct{}, b Block) [2]int {
		if peak := b.X[b.Index(b.Core.Start+1250*time.Millisecond)]; peak < 0.999 {
			t.Errorf("the block at %v is out of phase: %g", b.Core.Start, peak)
		}
		return [2]int{int(b.First), int(b.First) + len(b.X)}
	})
	want := [][2]int{{0, 3500}, {2500, 4100}, {5000, 6500}, {5500, 9500}, {8500, 10000}}
	if !slices.Equal(spans, want) || err != nil || quality.Recorded != 91*time.Second {
		t.Fatal(spans, quality, err)
	}
}

func TestAPanicOrACancelEndsTheWorkWithAnError(t *testing.T) {
	_, err := Each(t.Context(), 9, func(_ context.Context, i int) (int, error) { return []int{}[i], nil })
	if err == nil || !strings.Contains(err.Error(), "internal error") {
		t.Error(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err = Each(WithWorkers(ctx, 1), 9, func(context.Context, int) (int, error) { cancel(); return 0, nil })
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestCopiesOfABlockShareNoMemoryWithItOrEachOther(t *testing.T) {
	b := Block{X: []float64{1, 2}, spares: &spares{}}
	first, second := b.Copy(), b.Copy()
	first[0], second[1] = 5, 6
	if got := fmt.Sprint(b.X, first, second); got != "[1 2] [5 2] [1 6]" {
		t.Error(got)
	}
}
