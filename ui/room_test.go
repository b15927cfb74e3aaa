package ui

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app/apptest"
	"huso/app/cli"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/recording"
	"huso/ui/internal/dialogs"
)

func TestKeysScoreAdvanceAndUndoTurnsBack(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.press("w", "1", "2", "3", "5", "End", "Ctrl+Z")
	if b.stages() != "[W N1 N2 N3]" || b.desk.Epoch != 4 || !b.shows("Epoch 5 / 30") {
		t.Fatal(b.stages(), b.desk.Epoch)
	}
}

func TestALongPageScoresOneEpochAtATime(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.press("Down", "Down", "2", "2", "3")
	if b.desk.Length != 2*time.Minute || b.desk.Position != 0 || b.stages() != "[N2 N2 N3]" {
		t.Fatal(b.desk.Length, b.desk.Position, b.stages())
	}
	b.press("r")
	if b.desk.Position != 2*time.Minute {
		t.Fatal(b.desk.Position)
	}
}

func TestKeysDoNothingBehindADialog(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.press("?", "2", "Escape", "3")
	if b.stages() != "[N3]" {
		t.Fatal(b.stages())
	}
}

func TestDraggingDrawsEditsAndMeasures(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	leg := b.laneOf(recording.LegLeft)
	b.drag(leg, 10*time.Second, 12*time.Second, 0)
	b.drag(leg, 12*time.Second, 14*time.Second, 0)
	b.press("]")
	m := b.desk.SelectedMark()
	if m == nil || m.Type != annotations.LegMovement || m.Channel != "EMG LAT" ||
		m.Span().IoU(recording.Span{Start: 10 * time.Second, End: 14 * time.Second}) < 0.95 {
		t.Fatal(m)
	}
	before := b.desk.Study.Scoring.Len()
	b.drag(0, 20*time.Second, 22*time.Second, fyne.KeyModifierShift)
	if reading := b.desk.upper.Highlights.Reading; !strings.Contains(reading, "µV peak to peak") || b.desk.Study.Scoring.Len() != before {
		t.Fatal(reading)
	}
}

func TestLearningReranksAsOneUndoStepAndCanBecomeTheLaboratorysModel(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.press("F6", "n", "a", "x", "x", "a", "x")
	before := b.desk.Study.Scoring.All()
	b.desk.learn(detectors.ForType(annotations.Spindle))
	b.settle()
	if slices.Equal(before, b.desk.Study.Scoring.All()) {
		t.Fatal("nothing was re-ranked")
	}
	if !b.shows("came") {
		t.Error("learning must say what it did")
	}
	b.press("Ctrl+Z")
	if b.shows("came") {
		t.Error("the banner outlives its undoing")
	}
	b.desk.learn(detectors.ForType(annotations.Spindle))
	b.settle()
	b.tap("Save as the laboratory's model…")
	b.tap("Save")
	if _, err := detectors.ReadModel(b.desk.Study.UsualRequest(detectors.ForType(annotations.Spindle)).ModelFile); err != nil {
		t.Error(err)
	}
	page := b.desk.Position
	b.press("Ctrl+Z")
	if !slices.Equal(before, b.desk.Study.Scoring.All()) || b.desk.Position != page {
		t.Fatal("undo must restore the candidates")
	}
}

func TestSuggestionsAreTakenHiddenAndNeverOverwriteAPerson(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	_, second := b.desk.Study.Scoring.StageAt(45 * time.Second)
	b.press("3", "Enter", "b", "Enter", "b")
	if b.stages() != "[N3 "+second.Type.Stage().String()+"]" {
		t.Fatal(b.stages())
	}
	b.press("u")
	if _, suggested := b.desk.Study.Scoring.StageAt(b.desk.Span().Middle()); suggested.Confidence.Value >= b.desk.Study.Doubt() {
		t.Error("U must go to a doubtful epoch", suggested)
	}
	before := b.stages()
	b.desk.Study.Scoring.Accept(b.desk.Study.Suggestions(0)...)
	if all := b.stages(); !strings.HasPrefix(all, "[N3 ") || len(strings.Fields(all)) != 30 {
		t.Fatal(all)
	}
	b.press("Ctrl+Z")
	if b.stages() != before {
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
	if len(b.desk.upper.Page().Series) != 1 {
		t.Fatal("no bar over the series")
	}
	b.desk.tabs.SelectIndex(summaryTab)
	b.desk.Study.SetPLMRules(rules.Classic) // the index is then 4 in a quarter of an hour, whatever the stages
	b.loop.Until(t, func() bool { return b.shows("16.0 /h") })
	b.press("Delete")
	b.loop.Until(t, func() bool { return b.shows("0.0 /h") && !b.shows("16.0 /h") })
	if len(b.desk.upper.Page().Series) != 0 {
		t.Fatal("three movements are no series")
	}
}

func TestDigitsArePreviewedAndTroubleIsSaid(t *testing.T) {
	path := apptest.Night(t)
	b := openWindow(t, path)
	b.dropped(apptest.File(t, "digits.txt", "0\n1\n3\n"))
	b.tap("Use ucddb")
	b.tap("Import")
	if b.stages() != "[W R N2]" {
		t.Fatal(b.stages())
	}
	b.desk.Study.Settle()
	_, _ = os.Truncate(path, 5000), os.Remove(path+".huso")
	b.press("End", "3")
	b.loop.Until(t, func() bool { return b.shows("in memory only") && b.shows("can no longer be read") })
	b.tap("Save elsewhere…")
	b.tap("Save")
	if b.shows("in memory only") || b.desk.Study.Settle().Pending {
		t.Fatal(b.desk.Study.SaveStatus())
	}
}

func TestAStudentComparesWithAnExpert(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.press("(", "w", "1", "2", "2", "Home")
	b.desk.importAs("expert", apptest.File(t, "expert.txt", "W\nN1\nN1\nN2\n"), formats.Options{})
	b.tap("Import")
	b.press("d")
	if b.desk.Epoch != 2 || b.desk.upper.Page().Epochs[0].Second != "expert: N1" || b.stages() != "[W N1 N2 N2]" {
		t.Fatal(b.desk.Epoch, b.stages())
	}
	b.desk.showAgreement()
	if !b.shows("Kappa 0.636") {
		t.Error("no kappa")
	}
	b.press("Escape")
	b.desk.showHistory()
	if !b.shows("ana · stage") || !b.shows("lights_off") {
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
	if b.desk.Epoch != 2 || b.desk.Lanes[0].Range != 100 {
		t.Fatal(b.desk.Epoch, b.desk.Lanes[0].Range)
	}
	b.press("2", "j")
	if b.stages() != "[N2]" {
		t.Fatal(b.stages())
	}
}

func TestASecondWindowSaysItIsReadOnly(t *testing.T) {
	path := apptest.Night(t)
	openWindow(t, path)
	second := openWindow(t, path)
	second.press("2")
	if second.stages() != "[]" || !second.shows("open in another window") {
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
	if said := strings.Join(b.desk.Warnings, "\n"); !strings.Contains(said, "less than one epoch") || !strings.Contains(said, "flat") {
		t.Fatal(said)
	}
}

func TestAScoringBesideTheRecordingIsOfferedInABar(t *testing.T) {
	path := apptest.Night(t)
	if err := os.WriteFile(dialogs.WithExtension(path, "_stages.txt"), []byte("W\nN1\nREM\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	b := openWindow(t, path)
	b.loop.Until(t, func() bool { return b.shows("night_stages.txt") })
	b.tap("Import")
	b.tap("Import")
	if b.stages() != "[W N1 R]" { // it is shorter than the night, so there is a preview
		t.Fatal(b.stages())
	}
}

func TestScoringsAreOfferedOneAtATimeAndTwoExpertsStayApart(t *testing.T) {
	path := apptest.Night(t)
	for suffix, text := range map[string]string{"_a.txt": "W\nN1\n", "_b.txt": "[vis1_Spindles/C3]\n3.0 1.0\n", "_c.txt": "[vis2_Spindles/C3]\n9.0 1.0\n"} {
		if err := os.WriteFile(dialogs.WithExtension(path, suffix), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	b := openWindow(t, path)
	b.loop.Until(t, func() bool { return b.shows("night_a.txt") })
	if b.shows("night_b.txt") {
		t.Error("two bars")
	}
	for _, button := range []string{"Compare with it", "Import", "Compare with it", "Compare with it"} {
		b.tap(button)
	}
	if study := b.desk.Study; fmt.Sprint(study.Scorers()) != "[ana reference reference 2]" || len(study.ScoringOf("reference").All()) != 3 {
		t.Error(study.Scorers())
	}
}

func TestTheLegPageGivesTheLegsRoomAndDropsASelectedSpindle(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	height := func() int { return b.desk.upper.Layout().Lanes[b.laneOf(recording.LegLeft)].Height }
	before := height()
	b.press("F6", "n")
	if b.desk.Selected == 0 {
		t.Fatal("no spindle to select")
	}
	b.press("l")
	if height() < 2*before || b.desk.Selected != 0 || b.desk.Review.Type != annotations.LegMovement {
		t.Error(before, height(), b.desk.Selected, b.desk.Review.Type)
	}
}

func TestSpanishReachesTheWarnings(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.setLanguage("es")
	defer b.setLanguage("en")
	b.open(cli.Launch{Path: apptest.File(t, "flat.txt", strings.Repeat("1.5\n", 500)), Options: recording.Options{Rate: 100}})
	if !b.shows("Época 1 / 1") || !b.shows("El registro dura 5.0 s, menos de una época") {
		t.Error("not in Spanish")
	}
}
