package ui

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/apptest"
	"huso/internal/testkit/sandbox"
	"huso/recording"
	"huso/ui/internal/look"
)

func TestASecondVersionOfTheSameMarksIsAChoiceAndNeverASum(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	importApneaAt := func(onset int) {
		b.desk.importScoring(apptest.File(t, "a.csv", fmt.Sprintf("onset,duration,event\n%d,15,Mixed apnea\n", onset)), formats.Options{})
	}
	mine := func() string {
		var onsets []time.Duration
		for _, m := range b.desk.Study.Scoring.All(annotations.MixedApnea) {
			onsets = append(onsets, m.Onset)
		}
		return fmt.Sprint(onsets)
	}
	importApneaAt(10)
	importApneaAt(10)
	importApneaAt(12)
	b.tap("Compare with it")
	if mine() != "[10s]" || b.desk.Display.Second != "reference" {
		t.Fatal(mine())
	}
	importApneaAt(14)
	b.tap("Replace mine")
	if mine() != "[14s]" {
		t.Fatal(mine())
	}
	b.desk.Study.Scoring.Undo()
	if mine() != "[10s]" {
		t.Fatal(mine())
	}
}

// choose picks an entry of the menu that a button opens.
func (b bench) choose(button, label string) {
	b.t.Helper()
	b.tap(button)
	for _, object := range b.objects() {
		if menu, ok := object.(*widget.PopUpMenu); ok {
			for _, item := range menu.Items {
				if slices.ContainsFunc(
					test.LaidOutObjects(item),
					func(o fyne.CanvasObject) bool { text, ok := o.(*canvas.Text); return ok && text.Text == label },
				) {
					item.(fyne.Tappable).Tapped(nil)
					return
				}
			}
		}
	}
	b.t.Fatalf("no entry %q", label)
}

func TestThePreviewMapsALabelForTheLaboratory(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.desk.importScoring(apptest.File(t, "a.csv", "onset,duration,event\n10,15,Blip\n20,0,went out\n"), formats.Options{})
	if !b.shows("Rows read: 2. Counted: 0, kept as notes: 1, not counted: 1") {
		t.Fatal("no account is shown")
	}
	b.choose("Not counted", "RERA")
	b.tap("Import")
	if labels, _ := app.Labels(); len(b.desk.Study.Scoring.OfType(annotations.RERA)) != 1 ||
		!strings.Contains(labels.String(), "Blip\trera") {
		t.Error(b.desk.Study.Scoring.Types(), labels)
	}
}

func TestComparingKeepsTheStudysEpochs(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.desk.importAs(asReference, apptest.File(t, "a.csv", "onset,duration,event\n7,20,N2\n27,880,N3\n"), formats.Options{})
	if grid := b.desk.Study.Grid(); b.desk.Display.Second == "" || grid.Epoch != annotations.DefaultEpoch || grid.Origin != 0 {
		t.Error(grid, b.desk.Display)
	}
}

func TestATextRecordingsRateCanBeCorrected(t *testing.T) {
	sandbox.Home(t)
	path := apptest.File(t, "a.txt", strings.Repeat("1\n2\n", 6000))
	b := openWindow(t, path)
	b.Canvas().Focused().(*look.Entry).SetText("100")
	if !b.shows("0:02:00, from 12000 samples") {
		t.Fatal("the duration is not shown")
	}
	b.tap("Open")
	if err := errors.Join(b.desk.applyOverrides(app.Overrides{Rate: 200}), b.closeStudy()); err != nil {
		t.Fatal(err)
	}
	study, err := app.OpenFor(path, app.Options{Recording: recording.Options{Rate: 100}})
	if err != nil {
		t.Fatal(err)
	}
	defer study.Close()
	if r := study.Recording; r.Duration != time.Minute || len(r.Warnings) != 1 {
		t.Error(r.Duration, r.Warnings)
	}
}
