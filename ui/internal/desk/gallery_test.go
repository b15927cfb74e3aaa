package desk

import (
	"fmt"
	"strings"
	"testing"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/apptest"
	"huso/app/detectors"
	"huso/app/report"
	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/sandbox"
	"huso/recording"
)

func withSpindles(t *testing.T, count int) bench {
	var marks []annotations.Mark
	for i := range count {
		marks = append(marks, candidate(annotations.Spindle, "EEG C4-M1", float64(10+5*i), float64(11+5*i), 0.9))
	}
	return with(t, app.WavesPass, marks...)
}

func TestAScreenIsOneKeyAndOneUndoStep(t *testing.T) {
	b := withSpindles(t, 30)
	b.ToggleGallery()
	b.TurnDown(1, 2, 2)
	b.DecideScreen()
	if got := b.states(); strings.Count(got, "accepted") != 23 || strings.Count(got, "rejected") != 1 || len(b.Tiles()) != 6 {
		t.Error(got)
	}
	b.Undo()
	if tiles := b.Tiles(); !b.Gallery.Open || len(tiles) != 24 || !tiles[1].Down || strings.Count(b.states(), "candidate") != 30 {
		t.Error("after the undo:", b.states())
	}
}

func TestCandidatesThatArriveLaterAreNotAcceptedUnseen(t *testing.T) {
	b := withSpindles(t, 3)
	b.ToggleGallery()
	b.Study.Scoring.Propose(annotations.Detection{Marks: []annotations.Mark{candidate(annotations.Spindle, "EEG C4-M1", 1, 2, 0.9)}})
	b.DecideScreen()
	if got := b.states(); !strings.HasPrefix(got, "spindle:candidate") || len(b.Tiles()) != 1 {
		t.Error(got)
	}
}

func TestARandomSampleGivesTheReportAPrecision(t *testing.T) {
	b := withSpindles(t, 100)
	b.ToggleGallery()
	b.SetGalleryOrder(RandomSample)
	b.TurnDown(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)
	b.DecideScreen()
	b.DecideScreen()
	made, _ := report.Assemble(t.Context(), b.Request())
	// Wilson's interval for 36 of 48.
	if p := made.Summary.Precision[annotations.Spindle]; fmt.Sprint(p) != "{48 0.750 0.612 0.851}" || len(b.Tiles()) > 0 {
		t.Error(p)
	}
}

func TestTheGalleryTakesUnderHalfTheActionsOfTheList(t *testing.T) {
	sandbox.Home(t)
	loop := apptest.NewLoop()
	options := app.Options{Recording: recording.Options{Rate: 200}, Dispatch: loop.Dispatch}
	study, err := app.Open(publicdata.Copy(t, "spindles/dreams/excerpt5.txt"), options)
	if err != nil {
		t.Fatal(err)
	}
	defer study.Close()
	expert, _ := app.ReadScoring(publicdata.Path(t, "spindles/dreams/Visual_scoring1_excerpt5.txt"), formats.Options{}, study.Recording)
	found, _ := detectors.ForType(annotations.Spindle).Run(t.Context(), study.Recording, detectors.Request{})
	found.Marks = annotations.Starting(found.Marks, seconds(0, 1000)) // what the expert looked at
	study.Scoring.Propose(found.Detection)
	marked := func(m *annotations.Mark) bool {
		return app.CompareEvents(expert.Marks, []annotations.Mark{*m}, app.DefaultIoU).TP > 0
	}
	d := New(study)
	d.OpenGallery(annotations.Spindle)
	actions := 1
	for len(d.Gallery.Screen) > 0 {
		for i, m := range d.Gallery.Screen {
			if !marked(m) {
				d.TurnDown(i)
				actions++
			}
		}
		d.DecideScreen()
		actions++
	}
	for _, m := range study.Scoring.OfType(annotations.Spindle) {
		if m.State == annotations.Candidate || m.State.Confirmed() != marked(m) {
			t.Errorf("the mark at %v is %s", m.Onset, m.State)
		}
	}
	if t.Logf("%d actions for %d candidates", actions, len(found.Marks)); 2*actions >= len(found.Marks) {
		t.Error("the list takes one action for each")
	}
}
