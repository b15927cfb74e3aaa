package alert

import (
	"testing"
	"time"

	"fyne.io/fyne/v2/test"
)

func atOnce(do func()) { do() }

func TestItWaitsForInputOnlyWhileNothingIsLeftToDraw(t *testing.T) {
	test.NewTempApp(t)
	waits := 0
	watch := New(func(time.Duration) { waits++ }, atOnce)
	watch.Changed() // the test driver ticks an animation once, as it starts
	if waits != 0 {
		t.Error("it held up the first frame")
	}
	watch.tick(time.Now())
	if waits != 1 {
		t.Errorf("it waited %d times in an idle tick", waits)
	}
	watch.Changed()
	watch.tick(time.Now())
	if waits != 1 {
		t.Error("it held up a change that came between ticks")
	}
}

func TestItRestsAfterAPauseAndWakesAtTheNextChange(t *testing.T) {
	test.NewTempApp(t)
	waits := 0
	watch := New(func(time.Duration) { waits++ }, atOnce)
	watch.Changed()
	watch.tick(time.Now().Add(time.Minute))
	if waits != 0 || watch.ticks != nil {
		t.Errorf("a minute after the last change it waited %d times, and ticks: %v", waits, watch.ticks != nil)
	}
	watch.Changed()
	if watch.ticks == nil {
		t.Error("a change did not wake it")
	}
}

func TestItLetsTheLoopRunWhatWasSentBeforeItWaitsAgain(t *testing.T) {
	test.NewTempApp(t)
	waits := 0
	var sent func()
	watch := New(func(time.Duration) { waits++ }, func(do func()) { sent = do })
	watch.Changed()
	watch.tick(time.Now())
	watch.tick(time.Now())
	if waits != 1 {
		t.Errorf("it waited %d times while work was queued", waits)
	}
	sent()
	watch.tick(time.Now())
	if waits != 2 {
		t.Error("it did not wait again")
	}
}
