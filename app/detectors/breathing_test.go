package detectors

import (
	"maps"
	"slices"
	"testing"
	"time"

	"huso/annotations"
	"huso/internal/testkit/made"
	"huso/recording"
)

func TestOnlyWhatNobodyRejectedBearsAHypopneaOut(t *testing.T) {
	events := made.Events{Seconds: 600, First: 160, Every: 100, Length: 20, Count: 4}
	decided := func(t annotations.Type, state annotations.State) []annotations.Mark {
		return []annotations.Mark{{Type: t, State: state, Onset: 179 * time.Second, Duration: 9 * time.Second}}
	}
	for what, c := range map[string]struct {
		fall  float64
		marks []annotations.Mark
		want  int
	}{
		"four falls":           {5, nil, 4},
		"one of them accepted": {5, decided(annotations.Desaturation, annotations.Accepted), 4},
		"one of them rejected": {5, decided(annotations.Desaturation, annotations.Rejected), 3},
		"no fall":              {0, nil, 0},
		"an accepted arousal":  {0, decided(annotations.Arousal, annotations.Accepted), 1},
		"an arousal, rejected": {0, decided(annotations.Arousal, annotations.Rejected), 0},
	} {
		r, err := recording.Open(made.EDF(t, events.Breaths("Flow", 0.5), events.SpO2(c.fall)), recording.Options{})
		if err != nil {
			t.Fatal(err)
		}
		result, err := breathingEvents.Run(t.Context(), r, Request{Marks: c.marks})
		if found := len(annotations.OfTypes(result.Marks, annotations.Hypopnea)); err != nil || found != c.want {
			t.Errorf("%s: %d hypopneas, %v", what, found, err)
		}
		_ = r.Close()
	}
}

func TestEveryKindOfBreathingEventHasAType(t *testing.T) {
	for _, kind := range annotations.BreathingTypes {
		if !slices.Contains(slices.Collect(maps.Values(typeOfKind)), kind) {
			t.Errorf("no kind gives %s", kind)
		}
	}
}
