package breathing

import (
	"slices"
	"testing"

	"huso/recording"
)

func TestWhichDesaturationsCanFollowAHypopnea(t *testing.T) {
	hypopnea := []Cause{{Span: seconds(100, 120)}}
	for span, tied := range map[recording.Span]bool{
		seconds(90, 130): true, seconds(89.9, 130): false, // starting early
		seconds(105, 110.1): true, seconds(105, 110): false, // ending early
		seconds(150, 165): true, seconds(150.1, 165): false, seconds(130, 165.1): false, // late
		seconds(129.9, 200): true, seconds(100.1, 200): true, seconds(100, 200): false, // long, from within it
	} {
		if got := Tie(hypopnea, []recording.Span{span}); (got[0] == 0) != tied {
			t.Errorf("%v: %v", span, got)
		}
	}
}

func TestTheFallNearestTheSleepersOwnDelayIsTiedAndOnlyOne(t *testing.T) {
	var events []Cause
	var falls []recording.Span
	for _, start := range []float64{100, 300, 500, 700} {
		events = append(events, Cause{Span: seconds(start, start+20)})
		falls = append(falls, seconds(start+25, start+55)) // 35 s after its end
	}
	falls = slices.Insert(falls, 0, seconds(105, 112), seconds(112, 119), seconds(120, 124))
	if got := Tie(events, falls); !slices.Equal(got, []int{3, 4, 5, 6}) {
		t.Error(got)
	}
	if got := Tie(events[:1], []recording.Span{seconds(115, 138), seconds(139, 160)}); got[0] != 0 {
		t.Error("by the usual delay:", got)
	}
}
