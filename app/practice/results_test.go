package practice

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"huso/app"
	"huso/app/apptest"
)

func TestATableThatATeacherHasEditedIsGatheredAndNeverReplaced(t *testing.T) {
	const edited = "Class A\nWhen;Student;Night;Pass;Questions;Right;Agreement;Confusions;Grade\n" +
		"2026-01-05 10:00;ana;demo;stages;20;17;0,85;;B\n;Total;;;20;17;0,85;;\n"
	path := apptest.File(t, "class.csv", edited)
	rows, err := Gather([]string{path})
	if want := []string{
		"ana",
		"2026-01-05 10:00",
		"demo",
		"stages",
		"20",
		"17",
		"0.85",
		"",
	}; len(rows) != 1 ||
		!slices.Equal(rows[0], want) {
		t.Error(rows, err)
	}
	err = (&Round{Pass: app.StagesPass}).Save(path, "ana", "demo", time.Now())
	gatherErr := GatherInto(path, []string{path})
	if now, _ := os.ReadFile(path); err == nil || gatherErr == nil || string(now) != edited {
		t.Error("the teacher's grades were replaced")
	}
}

func TestARoundWithoutItsPassIsNamedAndNotDropped(t *testing.T) {
	path := apptest.File(
		t,
		"class.csv",
		"student,when,night,pass,questions,right,agreement,confusions\nana,2026-01-05 10:00,demo,,20,17,0.85,\n",
	)
	if _, err := Gather([]string{path}); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Error(err)
	}
}
