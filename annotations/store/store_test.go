package store

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"huso/annotations"
	"huso/recording"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func openNew(t *testing.T) *File {
	t.Helper()
	file, _, err := Open(filepath.Join(t.TempDir(), "noche ñ #1?%.edf.huso"), Document{Fingerprint: "f", Duration: time.Hour})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func execute(t *testing.T, path, statement string) {
	t.Helper()
	db, err := connect(path)
	if err == nil {
		_, err = db.Exec(statement)
	}
	if err := errors.Join(err, db.Close()); err != nil {
		t.Fatal(err)
	}
}

func scoringOn(w *Writer) *annotations.Scoring {
	s := annotations.NewScoring("ana", nil, nil)
	s.OnEntry = func(e annotations.Entry) { w.Write(Update{Scorer: "ana", Entry: &e}) }
	return s
}

func TestMarksAndUndoSurviveARestart(t *testing.T) {
	w := NewWriter(openNew(t), func() {})
	s := scoringOn(w)
	s.Propose(annotations.Detection{Types: []annotations.Type{annotations.Spindle}, Marks: []annotations.Mark{
		{
			Onset:      time.Second,
			Duration:   time.Second,
			Type:       annotations.Spindle,
			Confidence: annotations.Known(0),
			Origin:     annotations.Origin{Detector: "spindles"},
		},
	}})
	s.Move(1, recording.Span{Start: 0, End: 3 * time.Second})
	s.SetStage(recording.Span{End: 30 * time.Second}, annotations.N2)
	s.Undo()
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	doc, err := Read(w.Path())
	if err != nil {
		t.Fatal(err)
	}
	reopened := annotations.NewScoring("ana", doc.Sheets[0].Marks, doc.Sheets[0].Log)
	s.OnEntry = nil
	for _, step := range []func(*annotations.Scoring) (annotations.Entry, bool){(*annotations.Scoring).Redo, (*annotations.Scoring).Undo, (*annotations.Scoring).Undo} {
		if diff := cmp.Diff(s.All(), reopened.All()); diff != "" {
			t.Fatal(diff)
		}
		step(s)
		step(reopened)
	}
	if left, _ := os.ReadDir(filepath.Dir(w.Path())); len(left) != 1 || reopened.Mark(1).State != annotations.Candidate {
		t.Fatal(left, reopened.All())
	}
}

func TestASecondWriterIsRefused(t *testing.T) {
	first := openNew(t)
	defer first.Close()
	if _, _, err := Open(first.Path(), Document{}); !errors.Is(err, ErrInUse) {
		t.Fatal(err)
	}
	// Without the lock, as on a share that has none, the later write is still refused.
	if err := os.Remove(first.Path() + ".lock"); err != nil {
		t.Fatal(err)
	}
	second, _, err := Open(first.Path(), Document{})
	if err != nil {
		t.Fatal(err)
	}
	defer second.Close()
	if err := first.Apply(Update{Scorer: "ana"}); err != nil {
		t.Fatal(err)
	}
	if err := second.Apply(Update{Scorer: "luis"}); !errors.Is(err, ErrChanged) {
		t.Fatal(err)
	}
}

func TestNewerAndDamagedFilesAreLeftUntouched(t *testing.T) {
	file := openNew(t)
	_ = file.Close()
	execute(t, file.Path(), "PRAGMA user_version = 99")
	newer, _ := os.ReadFile(file.Path())
	for want, content := range map[error][]byte{ErrNewer: newer, ErrDamaged: newer[:5000]} {
		if err := os.WriteFile(file.Path(), content, 0o644); err != nil {
			t.Fatal(err)
		}
		_, _, err := Open(file.Path(), Document{})
		if after, _ := os.ReadFile(file.Path()); !errors.Is(err, want) || !bytes.Equal(after, content) {
			t.Errorf("want %v, got %v", want, err)
		}
	}
}

func TestAFullDiskLosesNothingOnceThereIsRoom(t *testing.T) {
	file := openNew(t)
	if _, err := file.db.Exec("PRAGMA max_page_count = 1"); err != nil {
		t.Fatal(err)
	}
	changed := make(chan struct{}, 100)
	w := NewWriter(file, func() { changed <- struct{}{} })
	s := scoringOn(w)
	s.Add(annotations.Mark{Type: annotations.Arousal, Note: strings.Repeat("long ", 5000)})
	<-changed
	if pending, err := w.Status(); pending != 1 || err == nil || !strings.Contains(err.Error(), "full") {
		t.Fatal(pending, err)
	}
	if _, err := file.db.Exec("PRAGMA max_page_count = 10000"); err != nil {
		t.Fatal(err)
	}
	s.Add(annotations.Mark{Type: annotations.Artifact})
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	if doc, err := Read(w.Path()); err != nil || len(doc.Sheets[0].Marks) != 2 {
		t.Fatal(doc, err)
	}
}

func TestARemovedFileIsNoticed(t *testing.T) {
	w := NewWriter(openNew(t), func() {})
	if err := os.Remove(w.Path()); err != nil {
		t.Fatal(err)
	}
	scoringOn(w).Add(annotations.Mark{Type: annotations.Arousal})
	if err := w.Close(); !errors.Is(err, ErrGone) {
		t.Fatal(err)
	}
}

func TestWhatWasReadIsUsedAgainOnlyIfTheFileIsUnchanged(t *testing.T) {
	file := openNew(t)
	path := file.path
	known, err := Read(path)
	if err := errors.Join(err, file.Close()); err != nil {
		t.Fatal(err)
	}
	known.Settings["in memory"] = "only"
	reopen := func() Document {
		file, doc, err := Open(path, known)
		if err != nil || file.Close() != nil {
			t.Fatal(err)
		}
		return doc
	}
	if reopen().Settings["in memory"] == "" {
		t.Error("an unchanged file was decoded again")
	}
	execute(t, path, `UPDATE study SET revision = revision + 1; INSERT INTO settings VALUES ('since', 'then')`)
	if err := os.Chtimes(path, time.Time{}, known.source.ModTime()); err != nil { // as within one tick of a share's clock
		t.Fatal(err)
	}
	if reopen().Settings["since"] != "then" {
		t.Error("another window's change was missed")
	}
}
