package ui

import (
	"testing"

	"huso/app/apptest"
)

func TestTheMorletViewStepsAndKeepsItsSettingsInAWindowOfItsOwn(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	n := b.desk.inspector
	b.press("F6", "n", "i")
	b.loop.Until(t, func() bool { return b.shows("The SVM gives") })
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
