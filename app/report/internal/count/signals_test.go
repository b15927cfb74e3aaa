package count

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"testing"
	"time"

	"huso/app/internal/number"
	"huso/recording"
)

func TestAValueBelongsToASpanIfItsSecondStartsInIt(t *testing.T) {
	spans := []recording.Span{mark("", -2, 3).Span(), mark("", 1.5, 2.5).Span(), mark("", 5, 9).Span()}
	if got := valuesIn([]float64{0, 1, 2, math.NaN(), 4, 5}, spans); !slices.Equal(got, []float64{0, 2, 5}) {
		t.Error(got)
	}
}

func TestAStretchIsMeasuredOnceAndAFailureIsNotRemembered(t *testing.T) {
	var asked []int
	var failure error
	lengths := func(_ context.Context, _ recording.Signal, spans []recording.Span) (values []*time.Duration, _ error) {
		asked = append(asked, len(spans))
		for _, span := range spans {
			values = append(values, new(span.Length()))
		}
		return values, failure
	}
	signals, cache := &Signals{}, map[place]*time.Duration{}
	spans := []recording.Span{{End: 1}, {End: 2}, {End: 3}}
	for _, step := range []struct {
		count   int
		failure error
	}{{2, nil}, {2, nil}, {3, io.ErrUnexpectedEOF}, {3, nil}} {
		failure = step.failure
		got, err := remembered(signals, cache, recording.Signal{}, spans[:step.count], lengths)
		if !errors.Is(err, failure) || err == nil && *got[step.count-1] != time.Duration(step.count) {
			t.Errorf("%+v: %v, %v", step, got, err)
		}
	}
	if !slices.Equal(asked, []int{2, 1, 1}) {
		t.Error(asked)
	}
}

func TestAValueIsTakenOutIfAnyOfItsSecondIs(t *testing.T) {
	spans := []recording.Span{mark("", -2, 3).Span(), mark("", 2.5, 1).Span(), mark("", 5, 9).Span()}
	if got := fmt.Sprint(without([]float64{0, 1, 2, 3, 4, 5}, spans)); got != "[NaN 1 NaN NaN 4 NaN]" {
		t.Error(got)
	}
}

func TestAPulseMayStepByThirtyBeats(t *testing.T) {
	for next, kept := range map[float64]int{90: 60, 90.1: 38} {
		if got := number.CountKnown(settled(append([]float64{60}, slices.Repeat([]float64{next}, 59)...))); got != kept {
			t.Errorf("a step to %g leaves %d s", next, got)
		}
	}
}

func TestTheExtremesOfNothingAreNotKnown(t *testing.T) {
	if lowest, highest := extremesOf(nil); lowest.Known() || highest.Known() || ratio(1, 0).Known() || !math.IsNaN(float64(ratio(1, 0))) {
		t.Error(lowest, highest, ratio(1, 0))
	}
}
