package dialogs

import "testing"

func TestTheTableRoundsFiguresAndNothingElse(t *testing.T) {
	for cell, want := range map[string]string{"46.664393": "46.66", "0.004271": "0.0043", "007": "007", "night.edf": "night.edf", "": ""} {
		if got := rounded(cell); got != want {
			t.Errorf("%q is shown as %q, want %q", cell, got, want)
		}
	}
}
