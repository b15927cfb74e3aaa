package app

import (
	"database/sql"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app/apptest"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/internal/table"
)

// withoutWriting makes a scoring file's place one that cannot be written. Root ignores permissions, so the lock's name is blocked.
func withoutWriting(t *testing.T, path string) (undo func()) {
	t.Helper()
	lock := path + store.Extension + ".lock"
	if err := os.Symlink("/nowhere/at/all", lock); err != nil {
		t.Fatal(err)
	}
	return func() { _ = os.Remove(lock) }
}

func score(t *testing.T, path string, epoch int, stage annotations.Stage) SaveStatus {
	t.Helper()
	s, _ := open(t, path)
	s.Scoring.SetStage(s.Grid().Span(epoch), stage)
	status := s.Settle()
	if err := errors.Join(status.Problem, s.Close()); err != nil {
		t.Fatal(err)
	}
	return status
}

func stagesIn(t *testing.T, path string, options Options) string {
	t.Helper()
	options.Scorer = "ana"
	s, err := Open(path, options)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if problem := s.SaveStatus().Problem; problem != nil {
		return problem.Error()
	}
	return fmt.Sprintf("%v", annotations.NewHypnogram(s.Scoring.All()).Stages)
}

func TestAScoredNightInAReadOnlyFolderGoesOnInTheDataFolder(t *testing.T) {
	path := apptest.Night(t)
	score(t, path, 0, annotations.Wake)
	withoutWriting(t, path)
	if status := score(t, path, 1, annotations.N1); !status.Relocated {
		t.Error(status)
	}
	score(t, path, 2, annotations.N2)
	if got := stagesIn(t, path, Options{ReadOnly: true}); got != "[W N1 N2]" {
		t.Error(got)
	}
}

func TestALookAtAReadOnlyCopyDoesNotHideTheScoringBesideTheRecording(t *testing.T) {
	path := apptest.Night(t)
	undo := withoutWriting(t, path)
	stagesIn(t, path, Options{})
	undo()
	if status := score(t, path, 0, annotations.N3); status.Relocated {
		t.Error(status)
	}
}

func TestTwoFilesWithWorkAreAQuestionUntilAnsweredAndAgainWhenTheOtherChanges(t *testing.T) {
	path := apptest.Night(t)
	beside := score(t, path, 0, annotations.Wake).Path
	undo := withoutWriting(t, path)
	spare := score(t, path, 1, annotations.N1).Path
	undo()
	colleagueScores := func(epoch int) {
		file, doc, err := store.Open(beside, store.Document{})
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		sheet := annotations.NewScoring("ana", doc.Sheets[0].Marks, doc.Sheets[0].Log)
		sheet.OnEntry = func(entry annotations.Entry) { _ = file.Apply(store.Update{Scorer: "ana", Entry: &entry}) }
		sheet.SetStage(Grid{Epoch: annotations.DefaultEpoch}.Span(epoch), annotations.REM)
	}
	colleagueScores(1)
	for _, step := range []struct {
		before  func()
		options Options
		want    string
	}{
		{func() {}, Options{}, "several scoring files"},
		{func() {}, Options{ScoringFile: spare}, "[W N1]"},
		{func() {}, Options{ReadOnly: true}, "[W N1]"},
		{func() { colleagueScores(2) }, Options{ReadOnly: true}, "several scoring files"},
		{func() {}, Options{ScoringFile: beside}, "[W R R]"},
		{func() {}, Options{}, "[W R R]"},
	} {
		step.before()
		if !strings.HasPrefix(stagesIn(t, path, step.options), step.want) {
			t.Fatalf("want %s, got %s", step.want, stagesIn(t, path, step.options))
		}
	}
}

func TestABusyScoringFileIsNeitherDamagedNorMoved(t *testing.T) {
	path := apptest.Night(t)
	other, err := sql.Open("sqlite", score(t, path, 0, annotations.N2).Path)
	if err != nil {
		t.Fatal(err)
	}
	other.SetMaxOpenConns(1)
	if _, err := other.Exec("BEGIN EXCLUSIVE"); err != nil {
		t.Fatal(err)
	}
	s, _ := open(t, path)
	_ = other.Close()
	if status := s.SaveStatus(); !errors.Is(status.Problem, store.ErrBusy) || !status.ReadOnly || table.Exists(s.SparePath()) {
		t.Fatal(status)
	}
	if status := score(t, path, 1, annotations.N3); status.Relocated {
		t.Error(status)
	}
}

func TestNoExportReplacesAnImportedScoringOrTheModelInUse(t *testing.T) {
	s, _ := open(t, apptest.Night(t))
	imported := apptest.File(t, "expert.tsv", "onset\tduration\ttrial_type\n1\t1\tspindle\n")
	file, _ := ReadScoring(imported, formats.Options{}, s.Recording)
	s.Import(imported, file, "ana")
	if _, err := Export(imported, file, s.Inputs()); err == nil {
		t.Error("the imported file was replaced")
	}
	modelPath := released(t, "0.1.0", t.TempDir(), "spindles-default.json")
	model, _ := detectors.ReadModel(modelPath)
	if err := model.Write(modelPath, s.Inputs()); err != nil {
		t.Error("an earlier model may be replaced:", err)
	}
	s.Prefs.Detectors["spindles"] = prefs.DetectorUse{Model: modelPath}
	if err := model.Write(modelPath, s.Inputs()); err == nil {
		t.Error("the model in use was replaced")
	}
}
