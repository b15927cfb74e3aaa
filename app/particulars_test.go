package app

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app/apptest"
)

func TestAChangeAfterSigningShowsOnEveryPath(t *testing.T) {
	path := apptest.Night(t)
	s, _ := open(t, path)
	proposed := annotations.Detection{
		Detector: "legs",
		Types:    []annotations.Type{annotations.LegMovement},
		Marks:    []annotations.Mark{{Type: annotations.LegMovement, Duration: time.Second}},
	}
	s.Scoring.Propose(proposed)
	s.SetParticulars(Particulars{Comments: "Mild."})
	s.Sign("Dr. A", time.Date(2024, 5, 1, 9, 0, 0, 0, time.UTC))
	for _, c := range []struct {
		what    string
		do      func()
		changed bool
	}{
		{"nothing", func() {}, false},
		{"a stage", func() { s.Scoring.SetStage(s.Grid().Span(0), annotations.N2) }, true},
		{"its undoing", func() { s.Scoring.Undo() }, false},
		{"a comment", func() { s.SetParticulars(Particulars{Comments: "Severe."}) }, true},
		{"the comment as it was", func() { s.SetParticulars(Particulars{Comments: "Mild."}) }, false},
		{"a detector's other result", func() { proposed.Marks = nil; s.Scoring.Propose(proposed) }, true},
	} {
		c.do()
		s.Settle()
		stored, err := ReadScoring(s.ScoringFile(), formats.Options{}, nil)
		for _, file := range []formats.File{s.Snapshot(annotations.Filter{}), stored} {
			if signed := SignatureOf(file); err != nil || signed == nil || signed.By != "Dr. A" || signed.Changed != c.changed {
				t.Errorf("after %s: %+v, %v", c.what, signed, err)
			}
		}
	}
}

func TestPositionCodesAreReadStrictlyAndUnknownOnesNamed(t *testing.T) {
	for _, text := range []string{"3", "a=supine", "3=back", "3=supine,3=left"} {
		if _, err := ParsePositionCodes(text); err == nil {
			t.Errorf("%q was taken", text)
		}
	}
	codes, _ := ParsePositionCodes(" 3=Supine, 4=supine;1=left")
	found, warnings := PositionSensor{"Pos", []float64{3, 4, 4, 9, math.NaN(), 1}}.Read(codes)
	got := fmt.Sprint(rules.Positions(found.Marks, time.Minute))
	if got != "map[position_left:[{5s 6s}] position_supine:[{0s 3s}]]" ||
		!strings.Contains(warnings[0], "[9]") {
		t.Error(got, warnings)
	}
}

func TestOnlyAPossibleDateOfBirthIsTaken(t *testing.T) {
	today := time.Date(2024, 3, 1, 12, 0, 0, 0, time.UTC)
	for text, possible := range map[string]bool{
		"": true, " 1970-12-31 ": true, "2024-02-29": true, "2023-02-29": false, "2024-03-02": false, "1870-01-01": false, "31/12/1970": false,
	} {
		if err := CheckBorn(text, today); (err == nil) != possible {
			t.Errorf("%q: %v", text, err)
		}
	}
}
