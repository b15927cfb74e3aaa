package detectors

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"huso/analysis"
	"huso/annotations"
	"huso/app/apptest"
	"huso/internal/testkit/made"
	"huso/internal/testkit/waveform"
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
	if err != nil || len(inTurn) != len(Allowed(r)) {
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
	events := made.Events{Seconds: 600, First: 160, Every: 100, Length: 20, Count: 4}
	eeg := waveform.Background(600, 100)
	for k := range events.Count { // only arousals bear these hypopneas out
		waveform.Add(eeg, waveform.Sine(10, 20, 6, 100), float64(180+100*k), 100)
	}
	r, err := recording.Open(made.EDF(t, events.Breaths("Flow", 0.5), made.Electrical("C4-M1", 100, eeg)), recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	asleep := []annotations.Mark{{Type: annotations.N2.Type(), Duration: 10 * time.Minute, State: annotations.Manual}}
	usual := Request{Marks: asleep, Night: NewNight(r)}
	strict := usual
	strict.Settings = map[string]float64{"shift": 3, "evidence": 4}
	byStrict := usual
	byStrict.Others = map[string]Request{arousals.Name: strict}
	for i, step := range []struct {
		detector *Detector
		request  Request
		want     int
	}{
		{&arousals, strict, 0}, {&breathingEvents, usual, 4}, {&arousals, usual, 4}, {&breathingEvents, byStrict, 0}, {&breathingEvents, usual, 4},
	} {
		if result, err := step.detector.Run(t.Context(), r, step.request); err != nil || len(result.Marks) != step.want {
			t.Errorf("step %d: %d marks, want %d: %v", i, len(result.Marks), step.want, err)
		}
	}
}

func TestEveryPartOfARequestIsInItsKey(t *testing.T) {
	keys := map[string]bool{}
	for i, request := range []Request{
		{},
		{Method: "other"},
		{Channels: []string{"C3"}},
		{Settings: map[string]float64{"shift": 1}},
		{Model: &Model{Parameters: []byte("1")}},
		{Model: &Model{Parameters: []byte("2")}},
		{ModelFile: "gone.json"},
		{Grid: recording.Span{End: 20}},
		{Marks: []annotations.Mark{{State: annotations.Accepted}}},
		{Marks: []annotations.Mark{{State: annotations.Rejected}}},
		{Others: map[string]Request{arousals.Name: {Method: "other"}}},
		{Others: map[string]Request{stages.Name: {Method: "other"}}},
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

func TestARecordingOfDaysIsScoredAndItsSamplesAreLetGo(t *testing.T) {
	const hours = 37
	night := recording.EDFPlus{
		Start: time.Date(2020, 1, 1, 23, 0, 0, 0, time.UTC), Records: hours * 60, Record: time.Minute,
		Signals: []recording.EDFSignal{{Label: "Flow", Range: 512, Samples: 300}, {Label: "Thorax", Range: 512, Samples: 300}},
		Fill: func(minute int, out [][]float64) {
			for i := range out[0] {
				out[0][i] = 100 * math.Sin(0.3*float64(300*minute+i))
				out[1][i] = out[0][i]
				if minute%30 == 10 && i < 100 {
					out[0][i] /= 50
				}
			}
		},
	}
	var data strings.Builder
	if err := night.Write(&data); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "days.edf")
	if err := os.WriteFile(path, []byte(data.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	r, err := recording.Open(path, recording.Options{})
	if err != nil || r.Duration <= analysis.Days {
		t.Fatal(err)
	}
	defer r.Close()
	kept := NewNight(r)
	found, _, err := Plan{Request: Request{Night: kept}}.Run(t.Context(), r)
	i := slices.IndexFunc(found, func(d annotations.Detection) bool { return d.Detector == breathingEvents.Name })
	if err != nil || i < 0 || len(annotations.OfTypes(found[i].Marks, annotations.ObstructiveApnea)) != 2*hours {
		t.Fatalf("%d detections, %v", len(found), err)
	}
	if len(kept.tracks.values) > 0 {
		t.Error("the night still holds its samples")
	}
}
