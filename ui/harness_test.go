package ui

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/app"
	"huso/app/apptest"
	"huso/app/cli"
	"huso/recording"
	"huso/ui/internal/keys"
	"huso/ui/internal/look"
	"huso/viewer"
)

// bench is a window under test.
type bench struct {
	*window
	t    testing.TB
	loop apptest.Loop
}

func openWindow(t testing.TB, path string) bench {
	t.Helper()
	loop := apptest.NewLoop()
	b := bench{newWindow(test.NewTempApp(t), loop.Dispatch), t, loop}
	b.Resize(fyne.NewSize(1366, 768))
	b.begin(cli.Launch{Path: path, Scorer: "ana"})
	t.Cleanup(func() { _ = b.closeStudy(); app.CloseJobs(b.jobs) })
	b.settle()
	return b
}

func (b bench) settle() {
	b.loop.Until(b.t, func() bool { return b.desk == nil || len(b.desk.Study.Jobs.Active()) == 0 && b.desk.Overview != nil })
	b.Resize(fyne.NewSize(1366, 768))
}

func (b bench) press(pressed ...string) {
	for _, key := range pressed {
		if name, named := keys.Named[key]; named {
			b.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: name})
		} else if len(key) == 1 {
			b.Canvas().OnTypedRune()(rune(key[0]))
		} else {
			b.keys.Press(key)
		}
	}
}

func (b bench) drag(lane int, from, to time.Duration, modifier fyne.KeyModifier) {
	v := b.desk.upper
	at := func(t time.Duration) fyne.PointEvent {
		return fyne.PointEvent{Position: fyne.NewPos(float32(v.Layout().X(t)), float32(v.Layout().Lanes[lane].Middle()))}
	}
	v.MouseDown(&desktop.MouseEvent{PointEvent: at(from), Button: desktop.MouseButtonPrimary, Modifier: modifier})
	v.Dragged(&fyne.DragEvent{PointEvent: at(to)})
	v.DragEnd()
}

func (b bench) laneOf(role recording.Role) int {
	return slices.IndexFunc(b.desk.Lanes, func(l viewer.Lane) bool { return l.Source.Role == role })
}

// objects lists what is on screen: the top dialog, else the window's content.
func (b bench) objects() []fyne.CanvasObject {
	if top := b.Canvas().Overlays().Top(); top != nil {
		return test.LaidOutObjects(top)
	}
	return test.LaidOutObjects(b.Content())
}

func (b bench) tap(label string) {
	b.t.Helper()
	for _, object := range b.objects() {
		if button, ok := object.(*look.Button); ok && button.Text == label {
			button.OnTapped()
			return
		}
	}
	b.t.Fatalf("no button %q", label)
}

func (b bench) shows(text string) bool {
	return slices.ContainsFunc(b.objects(), func(object fyne.CanvasObject) bool {
		switch o := object.(type) {
		case *widget.Label:
			return strings.Contains(o.Text, text)
		case *look.Caption:
			return strings.Contains(o.Text(), text)
		}
		return false
	})
}

func (b bench) stages() string {
	return fmt.Sprintf("%v", annotations.NewHypnogram(b.desk.Study.Snapshot(annotations.Filter{ReviewedOnly: true}).Marks).Stages)
}

func (b bench) tick(label string) {
	b.t.Helper()
	for _, object := range b.objects() {
		if check, ok := object.(*look.Check); ok && check.Text == label {
			check.SetChecked(!check.Checked)
			return
		}
	}
	b.t.Fatalf("no box %q", label)
}
