// Package apptest sets studies up for tests.
package apptest

import (
	"bytes"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"huso/app/demo"
	"huso/internal/sandbox"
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
