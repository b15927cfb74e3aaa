package app

import (
	"os"
	"testing"

	"huso/annotations"
	"huso/annotations/store"
	"huso/app/apptest"
)

// The fixture was scored in the window, on a short demo. It is never made again.
func TestAFormat1ScoringFileOpensWhole(t *testing.T) {
	data, err := os.ReadFile("testdata/format-1.huso")
	if err != nil {
		t.Fatal(err)
	}
	doc, err := store.Read(apptest.File(t, "night.edf.huso", string(data)))
	if err != nil {
		t.Fatal(err)
	}
	s := annotations.NewScoring("ana", doc.Sheets[0].Marks, doc.Sheets[0].Log)
	spindles := s.All(annotations.Spindle)
	if spindles[0].State != annotations.Accepted || spindles[1].State != annotations.Rejected || spindles[0].Origin.Model != "embedded" || !spindles[0].Frequency.Known {
		t.Fatal(spindles)
	}
	if s.Redo(); s.Mark(spindles[2].ID).State != annotations.Edited {
		t.Error("the undone nudge must be there to redo")
	}
	if scored, _ := s.StageAt(0); scored == nil || scored.Type.Stage() != annotations.Wake || scored.Scorer != "ana" {
		t.Error(scored)
	}
}
