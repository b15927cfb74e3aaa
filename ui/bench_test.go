package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"huso/annotations"
	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/sandbox"
)

// BenchmarkMarks times the window's own work for a key, without the graphics driver's.
func BenchmarkMarks(b *testing.B) {
	for _, count := range []time.Duration{500, 50_000} {
		sandbox.Home(b)
		path := filepath.Join(b.TempDir(), "night.edf")
		if err := os.Symlink(publicdata.Night(b, "psg8.edf"), path); err != nil {
			b.Fatal(err)
		}
		w := openWindow(b, path)
		found := annotations.Detection{Types: []annotations.Type{annotations.Spindle}}
		for i := range count {
			found.Marks = append(
				found.Marks,
				annotations.Mark{
					Onset:      8 * time.Hour / count * i,
					Duration:   time.Second / 2,
					Type:       annotations.Spindle,
					Confidence: annotations.Known(0.5),
				},
			)
		}
		w.desk.Study.Scoring.Propose(found)
		w.desk.Study.Settle()
		for name, keys := range map[string][]string{"page-and-back": {"Right", "Left"}, "accept-and-undo": {"a", "Ctrl+Z"}} {
			b.Run(fmt.Sprint(name, "/", int(count)), func(b *testing.B) {
				for w.press("F6", "n"); b.Loop(); {
					w.press(keys...)
				}
			})
		}
	}
}

// BenchmarkPageTurn reads and draws the next page of the breathing pass, with one pane and with two.
func BenchmarkPageTurn(b *testing.B) {
	sandbox.Home(b)
	path := filepath.Join(b.TempDir(), "night.edf")
	if err := os.Symlink(publicdata.Night(b, "psg8.edf"), path); err != nil {
		b.Fatal(err)
	}
	w := openWindow(b, path)
	w.press("F4")
	w.desk.upper.NextPage = nil // so that no page is drawn ahead, off the clock
	for _, name := range []string{"two-panes", "one-pane"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				w.press("Right")
				if w.desk.Epoch > 900 {
					w.press("Home")
				}
			}
		})
		w.press("s")
	}
}
