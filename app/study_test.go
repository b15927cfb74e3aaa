package app

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"huso/annotations"
	"huso/annotations/store"
	"huso/app/apptest"
	"huso/app/demo"
	"huso/app/detectors"
	"huso/recording"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func open(t testing.TB, path string) (*Study, apptest.Loop) {
	t.Helper()
	loop := apptest.NewLoop()
	s, err := Open(path, Options{Scorer: "ana", Dispatch: loop.Dispatch})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	return s, loop
}

func runDetector(t *testing.T, s *Study, loop apptest.Loop, name string) {
	t.Helper()
	d, _ := detectors.Named(name)
	s.Detect(d, detectors.Request{}, func(_ detectors.Result, err error) {
		if err != nil {
			t.Error(err)
		}
	})
	loop.Until(t, func() bool { return len(s.Jobs.Active()) == 0 })
}

func firstStage(s *Study) annotations.Stage {
	if scored, _ := s.Scoring.StageAt(0); scored != nil {
		return scored.Type.Stage()
	}
	return annotations.Unscored
}

func TestASecondRunAfterARestartChangesNothing(t *testing.T) {
	path := apptest.Night(t)
	s, loop := open(t, path)
	runDetector(t, s, loop, "spindles")
	found := s.Scoring.All(annotations.Spindle)
	s.Scoring.Accept(found[0].ID)
	s.Scoring.Reject(found[1].ID)
	s.MoveMark(found[2].ID, found[2].Span().Widen(time.Second/4))
	want := s.Scoring.All()
	_ = s.Close()
	s, loop = open(t, path)
	runDetector(t, s, loop, "spindles")
	if diff := cmp.Diff(want, s.Scoring.All()); diff != "" {
		t.Fatal(diff)
	}
}

func TestASecondWindowSeesTheWorkButCannotWriteIt(t *testing.T) {
	path := apptest.Night(t)
	first, _ := open(t, path)
	first.Scoring.SetStage(first.Grid().Span(0), annotations.N2)
	first.Settle()
	second, _ := open(t, path)
	if !second.SaveStatus().ReadOnly || firstStage(second) != annotations.N2 {
		t.Fatal(second.SaveStatus(), firstStage(second))
	}
	second.Scoring.SetStage(second.Grid().Span(0), annotations.REM)
	_, _ = second.Close(), first.Close()
	if third, _ := open(t, path); firstStage(third) != annotations.N2 {
		t.Fatal("the first window's work was overwritten")
	}
}

func TestAnUnusableScoringFileIsLeftAloneAndTheWorkGoesElsewhere(t *testing.T) {
	for want, spoil := range map[error]func(path string){
		store.ErrDamaged: func(path string) { _ = os.WriteFile(path+store.Extension, []byte("ruined"), 0o644) },
		ErrOtherRecording: func(path string) {
			file, _ := os.Create(path)
			defer file.Close()
			_ = demo.Write(file, 0.05, 7)
		},
	} {
		path := apptest.Night(t)
		s, _ := open(t, path)
		_ = s.Close()
		spoil(path)
		before, _ := os.ReadFile(path + store.Extension)
		s, _ = open(t, path)
		s.Scoring.SetStage(s.Grid().Span(0), annotations.N3)
		if status := s.SaveStatus(); !errors.Is(status.Problem, want) || !status.Pending {
			t.Fatalf("want %v, got %+v", want, status)
		}
		if err := errors.Join(s.SaveAs(filepath.Join(t.TempDir(), "rescued")), s.Close()); err != nil {
			t.Fatal(err)
		}
		s, _ = open(t, path)
		if after, _ := os.ReadFile(path + store.Extension); firstStage(s) != annotations.N3 || !slices.Equal(before, after) {
			t.Errorf("after %v: stage %v", want, firstStage(s))
		}
		if _, undone := s.Scoring.Undo(); !undone {
			t.Errorf("after %v: nothing to undo", want)
		}
	}
}

func TestAFolderThatCannotBeWrittenSendsTheScoringToTheDataFolder(t *testing.T) {
	path := apptest.Night(t)
	// Root ignores permissions, so the lock's name is blocked instead.
	if err := os.Symlink("/nowhere/at/all", path+store.Extension+".lock"); err != nil {
		t.Fatal(err)
	}
	s, _ := open(t, path)
	s.Scoring.SetStage(s.Grid().Span(0), annotations.N1)
	_ = s.Close()
	s, _ = open(t, path)
	if status := s.SaveStatus(); !status.Relocated || status.Path != s.SparePath() || firstStage(s) != annotations.N1 {
		t.Fatal(status)
	}
}

func TestAPanicFailsItsJobAloneAndCancelDropsTheResult(t *testing.T) {
	s, loop := open(t, apptest.Night(t))
	var outcomes []string
	record := func(_ int, err error) { outcomes = append(outcomes, errors.Join(err, errors.New("done")).Error()) }
	Start(s.Jobs, "faulty", func(context.Context) (int, error) { panic("a fault") }, record)
	Start(s.Jobs, "sound", func(context.Context) (int, error) { return 1, nil }, record)
	Start(s.Jobs, "endless", func(ctx context.Context) (int, error) { <-ctx.Done(); return 1, nil }, record)
	loop.Until(t, func() bool { return len(outcomes) == 2 })
	s.Jobs.CancelAll()
	loop.Until(t, func() bool { return len(outcomes) == 3 })
	if !strings.Contains(outcomes[0], "a fault") || outcomes[1] != "done" || !strings.Contains(outcomes[2], "canceled") {
		t.Fatal(outcomes)
	}
}

func TestCorrectionsComeBackAndNeverTouchTheRecording(t *testing.T) {
	path := apptest.Night(t)
	before, _ := os.ReadFile(path)
	s, _ := open(t, path)
	start := time.Date(2024, 5, 30, 22, 0, 0, 0, time.UTC)
	err := s.SetOverrides(
		Overrides{Roles: map[string]recording.Role{"ECG": recording.Other}, Units: map[string]string{"ECG": "mV"}, Start: start},
	)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Export(path, s.Snapshot(annotations.Filter{}), s.Inputs()); err == nil {
		t.Error("the export replaced the recording")
	}
	_ = s.Close()
	s, _ = open(t, path)
	ecg, _ := s.Recording.Signal("ECG")
	if after, _ := os.ReadFile(path); ecg.Role != recording.Other || ecg.PerUnit != 1000 || !s.Recording.Start.Equal(start) ||
		!slices.Equal(before, after) {
		t.Fatal(ecg, s.Recording.Start)
	}
}

func TestPlacesAreEpochsClockTimesOrElapsedTimes(t *testing.T) {
	s, _ := open(t, apptest.Night(t))
	for text, want := range map[string]time.Duration{"3": time.Minute, "23:05": 5 * time.Minute, "+0:02:30": 150 * time.Second, "31": -1, "22:00": -1, "soon": -1} {
		if got, ok := s.ParsePlace(text); ok != (want >= 0) || ok && got != want {
			t.Errorf("%q: %v, %v", text, got, ok)
		}
	}
}
