package rules

import (
	"reflect"
	"testing"
	"time"

	"huso/annotations"
	"huso/recording"
)

func TestAPositionHoldsUntilTheNextAndTheLaterOneOverrules(t *testing.T) {
	supine, prone := annotations.Supine, annotations.Prone
	type held = map[annotations.Type][]recording.Span
	for what, c := range map[string]struct {
		marks []annotations.Mark
		want  held
	}{
		"changes": {[]annotations.Mark{drawn(supine, 10, 10), drawn(prone, 40, 40)}, held{supine: {seconds(10, 40)}, prone: {seconds(40, 100)}}},
		"an interlude": {
			[]annotations.Mark{drawn(supine, 0, 80), drawn(prone, 20, 30)},
			held{supine: {seconds(0, 20), seconds(30, 80)}, prone: {seconds(20, 30)}},
		},
		"a person's over a sensor's": {
			[]annotations.Mark{drawn(prone, 0, 30), inState(annotations.Candidate, drawn(supine, 0, 50))},
			held{prone: {seconds(0, 30)}, supine: {seconds(30, 50)}},
		},
		"past the end": {[]annotations.Mark{drawn(supine, 90, 200), drawn(prone, 150, 150)}, held{supine: {seconds(90, 100)}}},
		"no position":  {[]annotations.Mark{drawn(annotations.Apnea, 0, 20)}, held{}},
	} {
		if got := Positions(c.marks, 100*time.Second); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: %v", what, got)
		}
	}
}

func TestAPositionIncludesItsStartAndNotItsEnd(t *testing.T) {
	held := map[annotations.Type][]recording.Span{annotations.Supine: {seconds(10, 20), seconds(30, 40)}}
	for at, want := range map[float64]annotations.Type{9.999: "", 10: annotations.Supine, 20: "", 39.999: annotations.Supine, 40: ""} {
		if got := PositionAt(held, recording.Seconds(at)); got != want {
			t.Errorf("at %g s: %q", at, got)
		}
	}
}

func TestThePeriodRunsFromTheFirstLightsOffToTheLastLightsOn(t *testing.T) {
	_, stages := night("")
	off := func(at float64) annotations.Mark { return drawn(annotations.LightsOff, at, at) }
	on := func(at float64) annotations.Mark { return drawn(annotations.LightsOn, at, at) }
	for _, c := range []struct {
		marks    []annotations.Mark
		want     recording.Span
		byLights bool
	}{
		{nil, seconds(0, 1200), false},
		{[]annotations.Mark{off(60), on(90), off(100), on(900)}, seconds(60, 900), true},
		{[]annotations.Mark{on(900)}, seconds(0, 900), true},
		{[]annotations.Mark{on(60), off(60)}, seconds(60, 1200), true},
	} {
		if got, byLights := Period(c.marks, stages, false); got != c.want || byLights != c.byLights {
			t.Errorf("%v: %v, %v", c.marks, got, byLights)
		}
		if whole, byLights := Period(c.marks, stages, true); whole != stages.Span() || byLights {
			t.Errorf("the whole file is %v, %v", whole, byLights)
		}
	}
}
