package count_test

import (
	"fmt"
	"slices"
	"testing"

	"huso/annotations"
	"huso/app/report"
)

func TestAnExportTellsEachMarksStageAndSeries(t *testing.T) {
	apnea := mark(annotations.CentralApnea, 590, 20) // it ends in sleep
	arousal := mark(annotations.Arousal, 595, 10)
	unscored := mark(annotations.Arousal, 4600, 10)
	legs := movements(700, 720, 740, 760, 1000, 1500, 1530, 1560, 1590)
	file := staged(append(slices.Clone(legs), apnea, arousal, unscored)...)
	all, err := report.ContextOf(t.Context(), file, nil, report.Options{})
	if err != nil || all.Of(unscored).Stage != annotations.Unscored || all.Of(file.Marks[0]).Stage != annotations.Unscored {
		t.Fatal(err, all.Of(unscored))
	}
	if all.Of(apnea).Stage != annotations.N2 || all.Of(arousal).Stage != annotations.Wake {
		t.Error(all.Of(apnea), all.Of(arousal))
	}
	for i, want := range map[int]string{
		0: "true {1 true} {0 false}", 1: "true {1 true} {20 true}", 4: "false {1 false} {240 true}", 6: "true {2 true} {30 true}",
	} {
		c := all.Of(legs[i])
		if got := fmt.Sprint(*c.Periodic, c.Series, c.Interval); got != want {
			t.Errorf("movement %d: %s, want %s", i, got, want)
		}
	}
}
