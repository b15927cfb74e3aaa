package ui

import (
	"fmt"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/apptest"
)

func TestASecondVersionOfTheSameMarksIsAChoiceAndNeverASum(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	importApneaAt := func(onset int) {
		b.desk.importScoring(apptest.File(t, "a.csv", fmt.Sprintf("onset,duration,event\n%d,15,Mixed apnea\n", onset)), formats.Options{})
	}
	mine := func() string {
		var onsets []time.Duration
		for _, m := range b.desk.study.Scoring.All(annotations.MixedApnea) {
			onsets = append(onsets, m.Onset)
		}
		return fmt.Sprint(onsets)
	}
	importApneaAt(10)
	importApneaAt(10)
	importApneaAt(12)
	if b.tap("Compare with it"); mine() != "[10s]" || b.desk.display.Second != "reference" {
		t.Fatal(mine())
	}
	importApneaAt(14)
	if b.tap("Replace mine"); mine() != "[14s]" {
		t.Fatal(mine())
	}
	if b.desk.study.Scoring.Undo(); mine() != "[10s]" {
		t.Fatal(mine())
	}
}
