// Package alert has the window answer a key at once while someone is scoring.
//
// Fyne looks for input 60 times a second, so a key waits 8 ms on average before anything is done. Its loop ticks the
// animations just before it draws. An animation that spends the idle part of each tick waiting for input takes the key
// as it comes, and the frame follows without a pause.
package alert

import (
	"time"

	"fyne.io/fyne/v2"
)

const (
	patience  = 14 * time.Millisecond // of a tick's 16.7; in the rest the loop runs what other goroutines have sent it
	staysUpTo = 30 * time.Second      // after the last change
)

// Watch waits for input between frames. All its methods belong to the window's goroutine, and a nil Watch does nothing.
type Watch struct {
	awaitInput func(atMost time.Duration)
	dispatch   func(func())
	ticks      *fyne.Animation // nil while nobody is scoring
	lastChange time.Time
	undrawn    bool
	backlog    bool // the loop has not yet run all that was sent to it before the last wait
}

// New returns a watch. awaitInput must handle the input that comes, and return then or when the time is up.
// dispatch sends a function to the window's loop.
func New(awaitInput func(atMost time.Duration), dispatch func(func())) *Watch {
	return &Watch{awaitInput: awaitInput, dispatch: dispatch}
}

// Changed says that the window has something new to draw, and that more is likely to follow.
func (w *Watch) Changed() {
	if w == nil {
		return
	}
	w.undrawn = true
	w.lastChange = time.Now()
	if w.ticks == nil {
		w.ticks = fyne.NewAnimation(time.Second, func(float32) { w.tick(time.Now()) })
		w.ticks.RepeatCount = fyne.AnimationRepeatForever
		w.ticks.Start()
	}
}

func (w *Watch) tick(now time.Time) {
	switch {
	case w.undrawn || w.backlog: // waiting would hold them up
	case now.Sub(w.lastChange) > staysUpTo:
		w.ticks.Stop()
		w.ticks = nil
	default:
		w.backlog = true
		w.dispatch(func() { w.backlog = false })
		w.awaitInput(patience)
	}
	w.undrawn = false
}
