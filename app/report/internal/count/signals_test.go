package count

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"testing"
	"time"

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
