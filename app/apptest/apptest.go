// Package apptest sets studies up for tests.
package apptest

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"huso/app/demo"
	"huso/internal/testkit/sandbox"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

var night = sync.OnceValue(func() []byte {
	var data bytes.Buffer
	_ = demo.Write(&data, 0.25, demo.DefaultSeed) // memory cannot fail to be written
	return data.Bytes()
})

// Night writes a quarter of an hour of the synthetic demo, and gives the test a home of its own.
func Night(t testing.TB) string {
	t.Helper()
	sandbox.Home(t)
	return File(t, "night.edf", string(night()))
}

// File writes a file in a new temporary folder.
func File(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// Loop stands in for the window's event loop: what is dispatched runs when the test lets it.
type Loop chan func()

// NewLoop returns a loop with room for all that a test's jobs can send.
func NewLoop() Loop { return make(Loop, 1<<14) }

// Dispatch queues a function.
func (l Loop) Dispatch(f func()) { l <- f }

// Until runs what is dispatched until a condition holds.
func (l Loop) Until(t testing.TB, holds func() bool) {
	t.Helper()
	for !holds() {
		select {
		case f := <-l:
			f()
		case <-time.After(45 * time.Second):
			t.Fatal("the condition never came to hold")
		}
	}
}

// Channels writes ten minutes of a slow sine under each of some labels, and returns the file's path.
func Channels(t testing.TB, labels ...string) string {
	t.Helper()
	sandbox.Home(t)
	night := recording.EDFPlus{
		Start:   time.Date(2020, 1, 1, 23, 0, 0, 0, time.UTC),
		Records: 20,
		Record:  30 * time.Second,
		Fill: func(_ int, out [][]float64) {
			for _, x := range out {
				copy(x, waveform.Sine(0.2, 50, 30, 10))
			}
		},
	}
	for _, label := range labels {
		night.Signals = append(night.Signals, recording.EDFSignal{Label: label, Range: 100, Samples: 300})
	}
	var data strings.Builder
	if err := night.Write(&data); err != nil {
		t.Fatal(err)
	}
	return File(t, "made.edf", data.String())
}
