package rules

import (
	"slices"
	"testing"

	"huso/annotations"
	"huso/recording"
)

func seconds(from, to float64) recording.Span {
	return recording.Span{Start: recording.Seconds(from), End: recording.Seconds(to)}
}

func drawn(t annotations.Type, from, to float64) annotations.Mark {
	return annotations.Mark{Type: t, Onset: recording.Seconds(from), Duration: seconds(from, to).Length(), State: annotations.Manual}
}

func inState(state annotations.State, m annotations.Mark) annotations.Mark {
	m.State = state
	return m
}

// firstBreaks returns the rule that the first of some marks breaks.
func firstBreaks(marks ...annotations.Mark) Rule {
	for i := range marks {
		marks[i].ID = int64(i + 1)
	}
	return Broken(annotations.NewScoring("scorer", marks, nil), &marks[0], annotations.Filter{})
}

func TestEachKindHasItsLengths(t *testing.T) {
	for _, c := range []struct {
		kind        annotations.Type
		rule        Rule
		sound, fail []float64
	}{
		{annotations.Hypopnea, BreathingTooShort, []float64{0, 10, 300}, []float64{9.999}},
		{annotations.Arousal, ArousalTooShort, []float64{3, 60}, []float64{2.999}},
		{annotations.Spindle, SpindleLength, []float64{0.3, 5}, []float64{0.299, 5.001}},
		{annotations.KComplex, KComplexLength, []float64{0.5, 3}, []float64{0.499, 3.001}},
		{annotations.LegMovement, MovementTooShort, []float64{0.5, 40}, []float64{0.499}},
		{annotations.Artifact, "", []float64{0.01, 4000}, nil},
	} {
		for _, length := range slices.Concat(c.sound, c.fail) {
			want := c.rule
			if slices.Contains(c.sound, length) {
				want = ""
			}
			if got := firstBreaks(drawn(c.kind, 0, length)); got != want {
				t.Errorf("%s of %g s breaks %q, want %q", c.kind, length, got, want)
			}
		}
	}
}

func TestRulesBetweenMarks(t *testing.T) {
	apnea := drawn(annotations.ObstructiveApnea, 100, 120)
	fall := func(points float64) annotations.Mark {
		m := drawn(annotations.Desaturation, 0, 20)
		m.Amplitude = annotations.Known(points)
		return m
	}
	off := drawn(annotations.LightsOff, 60, 60)
	on := drawn(annotations.LightsOn, 90, 90)
	for what, c := range map[string]struct{ got, want Rule }{
		"a second shared":         {firstBreaks(apnea, drawn(annotations.Hypopnea, 119, 140)), EventsOverlap},
		"under a second shared":   {firstBreaks(apnea, drawn(annotations.Hypopnea, 119.001, 140)), ""},
		"half of a spindle":       {firstBreaks(drawn(annotations.Spindle, 0, 1), drawn(annotations.Spindle, 0.5, 2)), EventsOverlap},
		"under half of a spindle": {firstBreaks(drawn(annotations.Spindle, 0, 1), drawn(annotations.Spindle, 0.501, 2)), ""},
		"another kin":             {firstBreaks(apnea, drawn(annotations.Arousal, 100, 120)), ""},
		"the other is rejected":   {firstBreaks(apnea, inState(annotations.Rejected, apnea)), ""},
		"it is rejected":          {firstBreaks(inState(annotations.Rejected, drawn(annotations.Apnea, 0, 1))), ""},
		"three points":            {firstBreaks(fall(3)), ""},
		"two points":              {firstBreaks(fall(2)), FallTooSmall},
		"lights in order":         {firstBreaks(on, off, drawn(annotations.LightsOn, 10, 10)), ""},
		"lights at one time":      {firstBreaks(off, drawn(annotations.LightsOn, 60, 60)), LightsReversed},
		"on before off":           {firstBreaks(drawn(annotations.LightsOn, 10, 10), off), LightsReversed},
		"lights off alone":        {firstBreaks(off), ""},
		"lights on alone":         {firstBreaks(on), ""},
	} {
		if c.got != c.want {
			t.Errorf("%s: %q, want %q", what, c.got, c.want)
		}
	}
}

func TestOfTwoMarksOfOneEventTheWeightierIsCounted(t *testing.T) {
	apnea := drawn(annotations.CentralApnea, 0, 20)
	hypopnea := drawn(annotations.Hypopnea, 0, 20)
	rera := drawn(annotations.RERA, 0, 20)
	later := drawn(annotations.CentralApnea, 5, 25)
	touching := drawn(annotations.Hypopnea, 20, 40)
	for _, c := range []struct{ marks, want []annotations.Mark }{
		{[]annotations.Mark{hypopnea, apnea}, []annotations.Mark{apnea}},
		{[]annotations.Mark{rera, hypopnea}, []annotations.Mark{hypopnea}},
		{[]annotations.Mark{inState(annotations.Candidate, apnea), rera}, []annotations.Mark{rera}},
		{[]annotations.Mark{apnea, later}, []annotations.Mark{apnea}},
		{[]annotations.Mark{apnea, touching}, []annotations.Mark{apnea, touching}},
	} {
		if got := Once(c.marks); !slices.Equal(got, c.want) {
			t.Errorf("of %v: %v", c.marks, got)
		}
	}
}

func TestOnlyAnEventUnderFiveSecondsIsTooShortToCount(t *testing.T) {
	for length, want := range map[float64]bool{0: false, 0.001: true, 4.999: true, 5: false} {
		if TooShortToCount(drawn(annotations.Apnea, 0, length)) != want {
			t.Errorf("%g s", length)
		}
	}
}
