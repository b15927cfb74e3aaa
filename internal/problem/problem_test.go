package problem

import (
	"slices"
	"strings"
	"testing"
)

func TestTheCommandsNameAFlagAndTheWindowDoesNot(t *testing.T) {
	for remedy := GiveUnit; remedy <= GiveModel; remedy++ {
		p := remedy.Newf("channel %q", "C3")
		if !strings.HasPrefix(p.Error(), `channel "C3"`) || !strings.Contains(p.Error(), " --") {
			t.Errorf("a command says: %v", p)
		}
		if said := p.ForWindow(); !strings.HasPrefix(said, `channel "C3"; `) || strings.HasSuffix(said, "; ") ||
			strings.Contains(said, "--") {
			t.Errorf("the window says: %s", said)
		}
	}
}

func TestAWarningsFactsTravelBesideItsText(t *testing.T) {
	ctx, collected := Collect(t.Context())
	warnings := []string{"a file named --unit", Warn(ctx, GiveUnit.Newf("channel %q has none", "--unit"))}
	want := []string{"a file named --unit", `channel "--unit" has none; give one under View, Channel roles`}
	if got := ForWindow(warnings, collected()); !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
}
