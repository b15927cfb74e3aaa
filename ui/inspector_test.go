package ui

import (
	"testing"

	"huso/app/apptest"
	"huso/app/demo"
	"huso/internal/testkit/sandbox"
)

func TestTheMorletViewStepsAndKeepsItsSettingsInAWindowOfItsOwn(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	n := b.desk.inspector
	b.press("F6", "n", "i")
	b.loop.Until(t, func() bool { return b.shows("By the rule") })
	before := n.Shown().Atoms
	n.Options.Morlet.StopError, n.Options.Atoms = 0.05, 2
	n.Reload()
	b.loop.Until(t, func() bool { return n.Shown().Atoms > before })
	if !b.shows("Atom 2 of") {
		t.Error("the step is not shown")
	}
	for _, detached := range []bool{true, false} {
		n.ToggleWindow()
		b.loop.Until(t, func() bool { return n.Shown().Morlet })
		if n.Detached() != detached || n.Shown().Atoms <= before {
			t.Errorf("detached %v: %d atoms", n.Detached(), n.Shown().Atoms)
		}
	}
	first := b.desk.Selected
	b.press("n")
	if b.desk.Selected == first || !b.desk.showing(inspectTab) || n.Options.Atoms != 0 {
		t.Error("N must go on without leaving the view")
	}
}

// The steps are those of docs/inspector.md.
func TestTheManualsLessonCanBeFollowedOnTheDemo(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes the whole demo night")
	}
	sandbox.Home(t)
	path, err := demo.Ensure(demo.DefaultHours, demo.DefaultSeed)
	if err != nil {
		t.Fatal(err)
	}
	b := openWindow(t, path)
	n := b.desk.inspector
	b.press("F6", "n", "i")
	b.loop.Until(t, func() bool { return b.shows("By the rule") })
	if !b.shows("The Morlet model marks it") || n.Options.Morlet.StopError != 0.3 {
		t.Error("the lesson must start on a spindle, at a stopping error of 0.3")
	}
	n.Options.Morlet.StopError, n.Options.Atoms = 0.05, 2 // the slider's lowest
	n.Reload()
	b.loop.Until(t, func() bool { return b.shows("Atom 2 of") })
}
