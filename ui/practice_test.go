package ui

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/store"
	"huso/app"
	"huso/app/apptest"
	"huso/app/practice"
)

func TestTenQuestionsOfPracticeLeaveTheScoringFileAsItWas(t *testing.T) {
	path := apptest.Night(t)
	for _, pass := range []*app.Pass{app.StagesPass, app.WavesPass} {
		b := openWindow(t, path)
		b.desk.startPractice(pass, "")
		before, _ := os.ReadFile(path + store.Extension)
		round := b.desk.Practice.Round
		for i := range 10 {
			q, _ := round.Current()
			if b.desk.Study.Scoring.Len() > 0 {
				t.Fatal("a mark gives the answer away")
			}
			wrong := i < 3
			for id, answer := range b.desk.Practice.Answers() {
				if (answer != q.Right) == wrong {
					b.press("n", "Delete", b.keys.First(id))
					break
				}
			}
			if b.shows("The reference says") != wrong {
				t.Errorf("question %d: %+v", i, b.desk.Practice.Feedback)
			}
			b.press("Enter")
		}
		if after, _ := os.ReadFile(path + store.Extension); !bytes.Equal(before, after) {
			t.Error("the scoring file has changed")
		}
		b.press("Escape")
		if !b.shows("on 4 of 7") || b.desk.Practice != nil || b.desk.Study.HoldsDecisions() { // the three came back
			t.Error(round.Right, round.Asked)
		}
		results := filepath.Join(t.TempDir(), "results.csv")
		_ = errors.Join(round.Save(results, "=ana", "night", time.Now()), round.Save(results, "luis", "night", time.Now()))
		if rows, err := practice.Gather([]string{results, results}); err != nil || len(rows) != 2 || rows[0][0] != "'=ana" {
			t.Error(rows, err)
		}
		_ = b.closeStudy()
	}
}

func BenchmarkFeedbackOnAnAnswer(b *testing.B) {
	w := openWindow(b, apptest.Night(b))
	w.desk.startPractice(app.StagesPass, "")
	for b.Loop() {
		q, _ := w.desk.Practice.Current()
		w.desk.Answer(annotations.StageTypes[(q.Right.Stage().Index()+1)%5]) // wrong, so that it comes back
		w.desk.Ask()
	}
}
