package rules

import (
	"testing"

	"huso/annotations"
)

func TestAnArousalsCauseIsWhatEndsNearItsOnset(t *testing.T) {
	causeOf := Causes([]annotations.Mark{
		drawn(annotations.Hypopnea, 80, 100), drawn(annotations.LegMovement, 101, 102), drawn(annotations.RERA, 180, 200),
		drawn(annotations.LegMovement, 300, 302), inState(annotations.Rejected, drawn(annotations.Apnea, 380, 400)),
	})
	for onset, want := range map[float64]annotations.Cause{
		94.999: annotations.Spontaneous, 95: annotations.ByBreathing, 101: annotations.ByBreathing, 105: annotations.ByBreathing, 105.001: annotations.Spontaneous,
		195: annotations.ByEffort, 205: annotations.ByEffort, 205.001: annotations.Spontaneous,
		296.5: annotations.Spontaneous, 296.501: annotations.ByLimb, 302.499: annotations.ByLimb, 302.5: annotations.Spontaneous,
		400: annotations.Spontaneous,
	} {
		if got := causeOf(seconds(onset, onset+3)); got != want {
			t.Errorf("at %g s: %q, want %q", onset, got, want)
		}
	}
}

func TestOnlyADetectorsArousalsHaveTheirCauseUpdated(t *testing.T) {
	marks := []annotations.Mark{drawn(annotations.Apnea, 0, 20), drawn(annotations.Arousal, 20, 25), drawn(annotations.Arousal, 21, 26)}
	marks[0].Origin.Detector, marks[1].Origin.Detector, marks[2].Cause = "breathing", "arousals", annotations.ByLimb
	UpdateCauses(marks)
	if marks[0].Cause != "" || marks[1].Cause != annotations.ByBreathing || marks[2].Cause != annotations.ByLimb {
		t.Error(marks)
	}
}
