//go:build unix

package e2e

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"huso/annotations"
	"huso/annotations/store"
	"huso/app"
	"huso/internal/testkit/publicdata"
)

// stranger is a user who may read the test's files and write only its home. Root would ignore permissions.
type stranger struct {
	home       string
	attributes *syscall.SysProcAttr
}

func newStranger(t *testing.T) stranger {
	t.Helper()
	u := stranger{home: t.TempDir()}
	if os.Getuid() == 0 {
		const nobody = 65534
		u.attributes = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
	err := errors.Join(os.Chmod(u.home, 0o777), os.Chmod(filepath.Dir(u.home), 0o755), os.Chmod(filepath.Dir(binary), 0o755))
	if err != nil {
		t.Fatal(err)
	}
	return u
}

func (u stranger) become(cmd *exec.Cmd) {
	cmd.Env = append(cmd.Environ(), "HOME="+u.home, "XDG_CONFIG_HOME="+u.home, "XDG_DATA_HOME="+u.home, "XDG_CACHE_HOME="+u.home)
	cmd.SysProcAttr, cmd.Dir = u.attributes, u.home
}

func withMode(t *testing.T, folder string, mode os.FileMode) {
	t.Helper()
	if err := os.Chmod(folder, mode); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.Chmod(folder, 0o755) })
}

func TestAScoredNightInAReadOnlyFolderIsScoredFurtherAndSurvivesAKill(t *testing.T) {
	s := newScreen(t)
	u := newStranger(t)
	path := publicdata.Copy(t, "psg/Female57yrs_APSG.edf")
	study, err := app.OpenWritable(path, app.Options{Scorer: "ana"})
	if err != nil {
		t.Fatal(err)
	}
	study.Scoring.SetStage(study.Grid().Span(4), annotations.REM)
	_ = study.Close()
	original, _ := os.ReadFile(path + store.Extension)
	withMode(t, filepath.Dir(path), 0o555)
	s.prepare = u.become
	stagesAre := func(want string) {
		t.Helper()
		s.until(want, func() bool {
			spares, _ := filepath.Glob(filepath.Join(u.home, "huso", "scorings", "*.huso"))
			if len(spares) != 1 {
				return false
			}
			marks := annotations.Filter{ReviewedOnly: true}.Apply(sheetOf(store.RecordingOf(spares[0])).Marks)
			return fmt.Sprintf("%v", annotations.NewHypnogram(marks).Stages) == want
		})
	}
	window := s.open(path, "--scorer", "ana")
	s.focus()
	s.keys("w", "1", "2")
	stagesAre("[W N1 N2 ? R]")
	_ = window.Process.Kill()
	_ = window.Wait()
	s.until("the window to go", func() bool { return s.find(ink, image.Rect(300, 300, 900, 600)).Empty() })
	s.open(path, "--scorer", "ana")
	s.focus()
	s.keys("ctrl+z") // only a window that has the history can take the N2 back
	stagesAre("[W N1 ? ? R]")
	if now, _ := os.ReadFile(path + store.Extension); !bytes.Equal(now, original) {
		t.Error("the file in the read-only folder changed")
	}
}

func TestBatchGoesOnPastAFolderThatCannotBeRead(t *testing.T) {
	u, cohort := newStranger(t), t.TempDir()
	_, _, _ = huso("demo", "--hours", "0.1", "--write", filepath.Join(cohort, "night.edf"))
	_ = os.Mkdir(filepath.Join(cohort, "lost+found"), 0o755)
	withMode(t, filepath.Join(cohort, "lost+found"), 0)
	cmd := exec.Command(binary, "batch", cohort, "-o", "out", "--only", "desaturations")
	u.become(cmd)
	if log, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(log), "lost+found is left out") ||
		!strings.Contains(string(log), "1 nights, 0 failed") {
		t.Fatal(string(log), err)
	}
}

func TestASignalStopsACommandBeforeItWrites(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGTERM, os.Interrupt} {
		folder := t.TempDir()
		cmd := exec.Command(binary, "demo", "--hours", "12", "--write", filepath.Join(folder, "night.edf"))
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		files := func() int { entries, _ := os.ReadDir(folder); return len(entries) }
		(&screen{t: t}).until("the temporary file", func() bool { return files() > 0 })
		_ = cmd.Process.Signal(signal)
		_ = cmd.Wait()
		if cmd.ProcessState.ExitCode() != 1 || files() != 0 {
			t.Errorf("%v: %v, and %d files", signal, cmd.ProcessState, files())
		}
	}
}
