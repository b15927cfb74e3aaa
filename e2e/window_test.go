package e2e

import (
	"bytes"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app/apptest"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/internal/testkit/publicdata"
	"huso/recording"
)

func sheetOf(path string) store.Sheet {
	if doc, err := store.Read(path + store.Extension); err == nil && len(doc.Sheets) > 0 {
		return doc.Sheets[0]
	}
	return store.Sheet{}
}

func decided(marks []annotations.Mark, state annotations.State) []annotations.Mark {
	return slices.DeleteFunc(annotations.OfTypes(marks, annotations.Spindle), func(m annotations.Mark) bool { return m.State != state })
}

func TestScoringSurvivesAKill(t *testing.T) {
	path := publicdata.Copy(t, "psg/Female57yrs_APSG.edf")
	original, _ := os.ReadFile(path)
	r, err := recording.Open(path, recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	s := newScreen(t)
	window := s.open(path, "--scorer", "ana")
	s.focus()
	logged := func(action annotations.Action, count int) {
		t.Helper()
		s.until(fmt.Sprint(count, " of ", action), func() bool {
			return len(slices.DeleteFunc(sheetOf(path).Log, func(e annotations.Entry) bool { return e.Action != action })) == count
		})
	}

	s.keys("3", "3", "KP_2", "w", "r")
	logged(annotations.ActStage, 5)
	logged(annotations.ActDetect, len(detectors.Allowed(r)))
	s.keys("Home", "F6", "n", "a", "x")
	logged(annotations.ActReject, 1)

	// The next candidate is now selected, inside a frame of the accent colour.
	var frame image.Rectangle
	s.until("the selection", func() bool {
		before := s.find(accent, image.Rect(135, 260, 1180, 640))
		time.Sleep(time.Second)
		frame = s.find(accent, image.Rect(135, 260, 1180, 640))
		return !frame.Empty() && frame == before
	})
	middle := (frame.Min.Y + frame.Max.Y) / 2
	s.drag(image.Pt(frame.Min.X+2, middle), -16)
	logged(annotations.ActMove, 1)
	s.keys("End")
	s.drag(image.Pt(300, middle), 50)
	logged(annotations.ActAdd, 1)
	s.drag(image.Pt(500, middle), 50)
	logged(annotations.ActAdd, 2)
	s.keys("ctrl+z")
	logged(annotations.ActUndo, 1)
	_ = window.Process.Kill()
	_ = window.Wait()

	// Redo and undo in the new window prove that the history came back with the marks.
	s.until("the window to go", func() bool { return s.find(ink, image.Rect(300, 300, 900, 600)).Empty() })
	s.open(path, "--scorer", "ana")
	s.focus()
	s.keys("ctrl+shift+z", "ctrl+z", "ctrl+e")
	logged(annotations.ActUndo, 2)
	s.xdotool("sleep", "1", "key", "Return")
	exported := strings.TrimSuffix(path, ".edf") + "_events.tsv"
	s.until("the export", func() bool { _, err := os.Stat(exported); return err == nil })

	file, err := formats.Read(exported, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	stages := annotations.NewHypnogram(annotations.Filter{ReviewedOnly: true}.Apply(file.Marks)).Stages
	if fmt.Sprintf("%v", stages) != "[N3 N3 N2 W R]" {
		t.Errorf("stages %v", stages)
	}
	stored := sheetOf(path).Marks
	for state, exportedCount := range map[annotations.State]int{annotations.Accepted: 1, annotations.Edited: 1, annotations.Manual: 1, annotations.Rejected: 0} {
		kept := decided(stored, state)
		got := decided(file.Marks, state)
		if len(kept) != 1 || len(got) != exportedCount || len(got) == 1 && got[0].Span() != kept[0].Span() {
			t.Fatalf("%s: stored %v, exported %v", state, kept, got)
		}
	}
	edited := decided(stored, annotations.Edited)[0]
	rejected := decided(stored, annotations.Rejected)[0]
	if edited.Onset >= edited.ProposedOnset || edited.End() != edited.Proposed().End {
		t.Errorf("only the start was dragged: %+v", edited)
	}
	if slices.ContainsFunc(
		annotations.OfTypes(file.Marks, annotations.Spindle),
		func(m annotations.Mark) bool { return m.Onset == rejected.Onset },
	) {
		t.Error("the rejected mark was exported")
	}
	if now, _ := os.ReadFile(path); !bytes.Equal(now, original) {
		t.Error("the recording was changed")
	}
}

func TestCommandsPrintNothingOfFyne(t *testing.T) {
	if out, log, err := huso("--version"); !strings.HasPrefix(out, "huso version") || log != "" || err != nil {
		t.Fatal(out, log, err)
	}
}

// BenchmarkFirstTraces times the start of the process to traces on screen, on each night in HUSO_NIGHTS.
// It takes turns with the program in HUSO_PEER, if one is named, and gives the medians.
func BenchmarkFirstTraces(b *testing.B) {
	for _, name := range []string{"psg8.edf", "psg80.edf"} {
		b.Run(name, func(b *testing.B) {
			s, night := newScreen(b), publicdata.Night(b, name)
			secondsOf := func(program string) float64 {
				link := filepath.Join(b.TempDir(), name) // a first opening each time
				if err := os.Symlink(night, link); err != nil {
					b.Fatal(err)
				}
				s.prepare = func(cmd *exec.Cmd) { cmd.Path = program }
				start := time.Now()
				window := s.open(link)
				taken := time.Since(start)
				_ = window.Process.Kill()
				_ = window.Wait()
				time.Sleep(300 * time.Millisecond)
				return taken.Seconds()
			}
			var own, peers []float64
			for b.Loop() {
				own = append(own, secondsOf(binary))
				if peer := os.Getenv("HUSO_PEER"); peer != "" {
					peers = append(peers, secondsOf(peer))
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(series.Median(own), "s")
			if len(peers) > 0 {
				b.ReportMetric(series.Median(peers), "peer-s")
			}
		})
	}
}

func TestALogoutEndsCleanlyAndTheSizeIsRemembered(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGTERM, syscall.SIGHUP} {
		s := newScreen(t)
		window := s.open(publicdata.Copy(t, "psg/Female57yrs_APSG.edf"))
		s.xdotool("search", "--sync", "--onlyvisible", "--name", "Huso", "windowsize", "--sync", "1200", "700", "sleep", "1")
		_ = window.Process.Signal(signal)
		if err := window.Wait(); err != nil {
			t.Fatal(signal, err)
		}
		if p, err := prefs.Load(); err != nil || p.Window.Width != 1200 || p.Window.Height != 700 {
			t.Fatal(signal, p.Window, err)
		}
	}
}

func TestALogoutEndsCleanlyWhileTheInspectorHasItsOwnWindow(t *testing.T) {
	s := newScreen(t)
	window := s.open(apptest.Channels(t, "C4-M1"))
	s.xdotool("search", "--sync", "--onlyvisible", "--name", "Huso", "windowmove", "0", "0", "windowsize", "--sync", "1200", "700")
	s.keys("i")
	s.xdotool("sleep", "1", "mousemove", "1184", "107", "click", "1")
	s.xdotool("search", "--sync", "--onlyvisible", "--name", "Inspect", "sleep", "0.5")
	_ = window.Process.Signal(syscall.SIGTERM)
	if err := window.Wait(); err != nil {
		t.Fatal(err)
	}
}
