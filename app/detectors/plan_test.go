package detectors

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"go.uber.org/goleak"

	"huso/analysis"
	"huso/annotations"
	"huso/app/apptest"
	"huso/recording"
)

func demoNight(t *testing.T) *recording.Recording {
	t.Helper()
	r, err := recording.Open(apptest.Night(t), recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	return r
}

func TestDetectorsSideBySideFindWhatTheyFindInTurn(t *testing.T) {
	r := demoNight(t)
	inTurn, saidInTurn, err := Plan{}.Run(analysis.WithWorkers(t.Context(), 1), r)
	if err != nil || len(inTurn) != len(All)-1 {
		t.Fatalf("%d detectors ran: %v", len(inTurn), err)
	}
	together, said, err := Plan{}.Run(analysis.WithWorkers(t.Context(), 4), r)
	if err != nil || !reflect.DeepEqual(together, inTurn) || !slices.Equal(said, saidInTurn) {
		t.Errorf("side by side they find other marks, or say %q for %q: %v", said, saidInTurn, err)
	}
}

func TestACancelledPlanLeavesNoDetectorWaiting(t *testing.T) {
	defer goleak.VerifyNone(t)
	r := demoNight(t)
	ctx, cancel := context.WithCancel(analysis.WithWorkers(t.Context(), 4))
	defer cancel()
	_, _, err := Plan{}.Run(analysis.WithProgress(ctx, func(float64) { cancel() }), r)
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestAResultDoesNotDependOnWhatRanBefore(t *testing.T) {
	r := demoNight(t)
	lenient := Request{Settings: map[string]float64{"shift": 0.1, "evidence": 0.5}}
	alone, err := breathingEvents.Run(t.Context(), r, Request{})
	asked, askedErr := breathingEvents.Run(t.Context(), r, Request{Others: map[string]Request{arousals.Name: lenient}})
	if err != nil || askedErr != nil || slices.Equal(alone.Marks, asked.Marks) {
		t.Fatalf("the arousals must bear on this night's breathing: %v %v", err, askedErr)
	}
	night := NewNight(r)
	for _, before := range []Request{lenient, {Settings: map[string]float64{"shift": 3, "evidence": 4}}, {Channels: []string{"O2-M1"}}} {
		before.Night = night
		_, beforeErr := arousals.Run(t.Context(), r, before)
		after, err := breathingEvents.Run(t.Context(), r, Request{Night: night})
		if beforeErr != nil || err != nil || !slices.Equal(after.Marks, alone.Marks) {
			t.Errorf("after arousals by %v: %d events for %d: %v %v", before.Settings, len(after.Marks), len(alone.Marks), beforeErr, err)
		}
	}
}

func TestEveryPartOfARequestIsInItsKey(t *testing.T) {
	keys := map[string]bool{}
	for i, request := range []Request{
		{}, {Method: "other"}, {Channels: []string{"C3"}}, {Settings: map[string]float64{"shift": 1}},
		{Model: &Model{Parameters: []byte("1")}}, {Model: &Model{Parameters: []byte("2")}}, {ModelFile: "gone.json"},
		{Grid: recording.Span{End: 20}}, {Marks: []annotations.Mark{{State: annotations.Accepted}}}, {Marks: []annotations.Mark{{State: annotations.Rejected}}},
		{Others: map[string]Request{arousals.Name: {Method: "other"}}}, {Others: map[string]Request{stages.Name: {Method: "other"}}},
	} {
		if keys[breathingEvents.keyOf(request)] = true; len(keys) != i+1 {
			t.Fatalf("%+v shares its key", request)
		}
	}
}

func TestOnlyTheLatestEvidenceIsKept(t *testing.T) {
	var kept latest[int]
	computed := 0
	for _, key := range []string{"a", "a", "b", "a"} {
		_, _ = kept.get(t.Context(), key, func(context.Context) (int, error) { computed++; return computed, nil })
	}
	if computed != 3 {
		t.Errorf("computed %d times", computed)
	}
}

func TestWhatADetectorNeedsRunsBeforeItAndIsShared(t *testing.T) {
	for i, d := range All {
		for _, needed := range d.needs {
			if !needed.shared || !slices.Contains(All[:i], needed) {
				t.Errorf("%s needs %s", d.Name, needed.Name)
			}
		}
	}
}
