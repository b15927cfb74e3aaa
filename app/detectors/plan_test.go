package detectors

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"go.uber.org/goleak"

	"huso/analysis"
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
