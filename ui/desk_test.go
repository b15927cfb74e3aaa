package ui

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app/apptest"
	"huso/app/cli"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/recording"
	"huso/viewer"
)

// bench is a window under test.
type bench struct {
	*window
	t    testing.TB
	loop apptest.Loop
}

func openWindow(t testing.TB, path string) bench {
	t.Helper()
	loop := apptest.NewLoop()
	b := bench{newWindow(test.NewTempApp(t), loop.Dispatch), t, loop}
	b.Resize(fyne.NewSize(1366, 768))
	b.open(cli.Launch{Path: path, Scorer: "ana"})
	t.Cleanup(func() { _ = b.closeStudy() })
	b.settle()
	return b
}

func (b bench) settle() {
	b.loop.Until(b.t, func() bool { return b.desk == nil || len(b.desk.study.Jobs.Active()) == 0 && b.desk.overview != nil })
	b.Resize(fyne.NewSize(1366, 768))
}

func (b bench) press(keys ...string) {
	for _, key := range keys {
		if name, named := namedKeys[key]; named {
			b.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: name})
		} else if len(key) == 1 {
			b.Canvas().OnTypedRune()(rune(key[0]))
		} else {
			b.keys.press(key)
		}
	}
}

func (b bench) drag(lane int, from, to time.Duration, modifier fyne.KeyModifier) {
	v := b.desk.traces
	at := func(t time.Duration) fyne.PointEvent {
		return fyne.PointEvent{Position: fyne.NewPos(float32(v.layout().X(t)), float32(v.layout().Lanes[lane].Middle()))}
	}
	v.MouseDown(&desktop.MouseEvent{PointEvent: at(from), Button: desktop.MouseButtonPrimary, Modifier: modifier})
	v.Dragged(&fyne.DragEvent{PointEvent: at(to)})
	v.DragEnd()
}

func (b bench) laneOf(role recording.Role) int {
	return slices.IndexFunc(b.desk.lanes, func(l viewer.Lane) bool { return l.Source.Role == role })
}

// objects lists what is on screen: the top dialog, else the window's content.
func (b bench) objects() []fyne.CanvasObject {
	if top := b.Canvas().Overlays().Top(); top != nil {
		return test.LaidOutObjects(top)
	}
	return test.LaidOutObjects(b.Content())
}

func (b bench) tap(label string) {
	b.t.Helper()
	for _, object := range b.objects() {
		if button, ok := object.(*widget.Button); ok && button.Text == label {
			button.OnTapped()
			return
		}
	}
	b.t.Fatalf("no button %q", label)
}

func (b bench) shows(text string) bool {
	return slices.ContainsFunc(b.objects(), func(object fyne.CanvasObject) bool {
		switch o := object.(type) {
		case *widget.Label:
			return strings.Contains(o.Text, text)
		case *caption:
			return strings.Contains(o.text.Text, text)
		}
		return false
	})
}

func (b bench) stages() string {
	return fmt.Sprintf("%v", annotations.NewHypnogram(b.desk.study.Snapshot(annotations.Filter{ReviewedOnly: true}).Marks).Stages)
}

func TestKeysScoreAdvanceAndUndoTurnsBack(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.press("w", "1", "2", "3", "5", "End", "Ctrl+Z")
	if b.stages() != "[W N1 N2 N3]" || b.desk.epoch != 4 || !b.shows("Epoch 5 / 30") {
		t.Fatal(b.stages(), b.desk.epoch)
	}
}

func TestALongPageScoresOneEpochAtATime(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.press("Down", "Down", "2", "2", "3")
	if b.desk.length != 2*time.Minute || b.desk.position != 0 || b.stages() != "[N2 N2 N3]" {
		t.Fatal(b.desk.length, b.desk.position, b.stages())
	}
	if b.press("r"); b.desk.position != 2*time.Minute {
		t.Fatal(b.desk.position)
	}
}

func TestKeysDoNothingBehindADialog(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.press("?", "2", "Escape", "3")
	if b.stages() != "[N3]" {
		t.Fatal(b.stages())
	}
}

func TestReviewMovesOnAndNeverActsOutOfSight(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.press("n", "a", "x")
	marks := b.desk.study.Scoring.All(annotations.Spindle)
	if marks[0].State != annotations.Accepted || marks[1].State != annotations.Rejected || b.desk.selected != marks[2].ID || !b.shows("2 of") {
		t.Fatal(marks[:3])
	}
	b.press("Right", "Right", "a")
	if b.desk.study.Scoring.Mark(marks[2].ID).State != annotations.Candidate {
		t.Fatal("a mark on another page was accepted")
	}
}

func TestDraggingDrawsEditsAndMeasures(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	leg := b.laneOf(recording.LegLeft)
	b.drag(leg, 10*time.Second, 12*time.Second, 0)
	b.drag(leg, 12*time.Second, 14*time.Second, 0)
	b.press("]")
	m := b.desk.selectedMark()
	if m == nil || m.Type != annotations.LegMovement || m.Channel != "EMG LAT" || m.Span().IoU(recording.Span{Start: 10 * time.Second, End: 14 * time.Second}) < 0.95 {
		t.Fatal(m)
	}
	before := b.desk.study.Scoring.Len()
	b.drag(0, 20*time.Second, 22*time.Second, fyne.KeyModifierShift)
	if reading := b.desk.traces.reading.Text; !strings.Contains(reading, "µV peak to peak") || b.desk.study.Scoring.Len() != before {
		t.Fatal(reading)
	}
}

func TestAcceptingAllThatAreListedIsOneUndoStep(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.tap("Accept listed")
	if l := b.desk.review.listing; l.Reviewed != l.Proposed || l.Proposed == 0 {
		t.Fatal(l.Reviewed, l.Proposed)
	}
	if b.press("Ctrl+Z"); b.desk.review.listing.Reviewed != 0 {
		t.Fatal("one undo must take all back")
	}
}

func TestTheInspectorFollowsTheSelectionAndItsControls(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	n := b.desk.panel.inspector
	b.press("n", "i")
	b.loop.Until(t, func() bool { return b.shows("The SVM gives") })
	before := n.atoms.Max
	n.options.Morlet.StopError = 0.05
	n.reload()
	b.loop.Until(t, func() bool { return n.atoms.Max != before })
	if n.atoms.Max < before || n.view.image.Image == nil {
		t.Fatal("a smaller error must take more atoms", before, n.atoms.Max)
	}
}

func TestLearningReranksAsOneUndoStepAndCanBecomeTheLaboratorysModel(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.press("n", "a", "x", "x", "a", "x")
	before := b.desk.study.Scoring.All()
	b.desk.learn(detectors.All[0])
	b.settle()
	if slices.Equal(before, b.desk.study.Scoring.All()) {
		t.Fatal("nothing was re-ranked")
	}
	b.tap("Save as the laboratory's model…")
	b.tap("Save")
	if _, err := detectors.ReadModel(b.desk.study.UsualRequest(detectors.All[0]).ModelFile); err != nil {
		t.Error(err)
	}
	if b.press("Ctrl+Z"); !slices.Equal(before, b.desk.study.Scoring.All()) {
		t.Fatal("undo must restore the candidates")
	}
}

func TestSuggestionsAreTakenHiddenAndNeverOverwriteAPerson(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	_, second := b.desk.study.Scoring.StageAt(45 * time.Second)
	if b.press("3", "Enter", "b", "Enter", "b"); b.stages() != "[N3 "+second.Type.Stage().String()+"]" {
		t.Fatal(b.stages())
	}
	b.press("u")
	if _, suggested := b.desk.study.Scoring.StageAt(b.desk.span().Middle()); suggested.Confidence.Value >= doubtful {
		t.Error("U must go to a doubtful epoch", suggested)
	}
	before := b.stages()
	b.desk.study.Scoring.Accept(b.desk.study.Suggestions(0)...)
	if all := b.stages(); !strings.HasPrefix(all, "[N3 ") || len(strings.Fields(all)) != 30 {
		t.Fatal(all)
	}
	if b.press("Ctrl+Z"); b.stages() != before {
		t.Fatal(b.stages())
	}
}

func TestRejectingOneMovementChangesTheSeriesAndTheSummary(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.press("l")
	b.tap("Reject listed")
	for i := range time.Duration(4) {
		b.drag(b.laneOf(recording.LegLeft), (10+20*i)*time.Second, (12+20*i)*time.Second, 0)
	}
	b.press("i")
	b.loop.Until(t, func() bool { return b.shows("one of a series of 4") })
	if len(b.desk.traces.Page().Series) != 1 {
		t.Fatal("no bar over the series")
	}
	b.desk.panel.tabs.SelectIndex(summaryTab)
	b.desk.study.SetPLMRules(rules.Classic) // the index is then 4 in a quarter of an hour, whatever the stages
	b.loop.Until(t, func() bool { return b.shows("16.0 /h") })
	b.press("Delete")
	b.loop.Until(t, func() bool { return b.shows("0.0 /h") && !b.shows("16.0 /h") })
	if len(b.desk.traces.Page().Series) != 0 {
		t.Fatal("three movements are no series")
	}
}

func TestDigitsArePreviewedAndTroubleIsSaid(t *testing.T) {
	path := apptest.Night(t)
	b := openWindow(t, path)
	b.dropped(apptest.File(t, "digits.txt", "0\n1\n3\n"))
	if b.tap("Use ucddb"); b.stages() != "[W R N2]" {
		t.Fatal(b.stages())
	}
	b.desk.study.Settle()
	_, _ = os.Truncate(path, 5000), os.Remove(path+".huso")
	b.press("End", "3")
	b.loop.Until(t, func() bool { return b.shows("in memory only") && b.shows("can no longer be read") })
	b.tap("Save elsewhere…")
	if b.tap("Save"); b.shows("in memory only") || b.desk.study.Settle().Pending {
		t.Fatal(b.desk.study.SaveStatus())
	}
}

func TestAStudentComparesWithAnExpert(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.press("(", "w", "1", "2", "2", "Home")
	b.desk.importAs("expert", apptest.File(t, "expert.txt", "W\nN1\nN1\nN2\n"), formats.Options{})
	if b.press("d"); b.desk.epoch != 2 || b.desk.traces.Page().Epochs[0].Second != "expert: N1" || b.stages() != "[W N1 N2 N2]" {
		t.Fatal(b.desk.epoch, b.stages())
	}
	if b.desk.showAgreement(); !b.shows("Kappa 0.636") {
		t.Error("no kappa")
	}
	b.press("Escape")
	if b.desk.showHistory(); !b.shows("ana · stage") || !b.shows("lights_off") {
		t.Error("no history")
	}
}

func TestPositionGainAndKeysAreRemembered(t *testing.T) {
	path := apptest.Night(t)
	b := openWindow(t, path)
	b.press("Right", "Right", "+")
	b.remember(func(p *prefs.Preferences) { p.Keys["score-n2"] = []string{"J"} })
	_ = b.closeStudy()
	b = openWindow(t, path)
	if b.desk.epoch != 2 || b.desk.lanes[0].Range != 100 {
		t.Fatal(b.desk.epoch, b.desk.lanes[0].Range)
	}
	if b.press("2", "j"); b.stages() != "[N2]" {
		t.Fatal(b.stages())
	}
}

func TestASecondWindowSaysItIsReadOnly(t *testing.T) {
	path := apptest.Night(t)
	openWindow(t, path)
	second := openWindow(t, path)
	if second.press("2"); second.stages() != "[]" || !second.shows("open in another window") {
		t.Fatal(second.stages())
	}
}

func TestBadFilesLeaveTheWindowStanding(t *testing.T) {
	apptest.Night(t)
	b := openWindow(t, apptest.File(t, "letter.edf", "Dear colleague"))
	if b.desk != nil || !b.shows("not a recording") {
		t.Fatal("the welcome page must say why")
	}
	b.open(cli.Launch{Path: apptest.File(t, "short.txt", "EEG\n"+strings.Repeat("0\n", 300)), Options: recording.Options{Rate: 100}})
	b.settle()
	b.press("2", "Right", "End", "n", "a", "u", "Down", "+")
	if said := strings.Join(b.desk.warnings, "\n"); !strings.Contains(said, "less than one epoch") || !strings.Contains(said, "flat") {
		t.Fatal(said)
	}
}

func TestAScoringBesideTheRecordingIsOfferedInABar(t *testing.T) {
	path := apptest.Night(t)
	if err := os.WriteFile(withExtension(path, "_stages.txt"), []byte("W\nN1\nREM\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	b := openWindow(t, path)
	b.loop.Until(t, func() bool { return b.shows("night_stages.txt") })
	if b.tap("Import"); b.stages() != "[W N1 R]" {
		t.Fatal(b.stages())
	}
}
