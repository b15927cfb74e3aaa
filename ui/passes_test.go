package ui

import (
	"bytes"
	"os"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"huso/annotations"
	"huso/app"
	"huso/app/apptest"
	"huso/app/detectors"
	"huso/recording"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
)

// typeAtFocus sends a key as the driver does: to the control that has the focus, if one has.
func (b bench) typeAtFocus(char rune, name fyne.KeyName) {
	switch focused := b.Canvas().Focused(); {
	case focused == nil && char != 0:
		b.Canvas().OnTypedRune()(char)
	case focused == nil:
		b.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: name})
	case char != 0:
		focused.TypedRune(char)
	default:
		focused.TypedKey(&fyne.KeyEvent{Name: name})
	}
}

func TestKeysWorkWhereverTabHasPutTheFocus(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	for i := range 24 {
		b.Canvas().FocusNext()
		b.typeAtFocus('2', "")
		if b.desk.Epoch != i+1 {
			t.Fatalf("the focus on %T keeps the key", b.Canvas().Focused())
		}
	}
}

func TestEscapeClosesEveryDialogFromEveryControl(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	d := b.desk
	b.press("F6", "n")
	for i, open := range []func(){
		d.askGoTo, d.askNote, d.askPosition, d.askPositionCodes, d.askDescription, d.editChannels, d.editLeads, d.editMontage, d.askExport, d.askReport,
		d.askFinish, d.askSavePage, d.askNewScorer, d.showHistory, b.showKeys, b.editOwnTypes, b.chooseRecording,
		func() { d.window.ask.Details(d.details(), nil) }, d.askAge, d.askAmend, func() { d.askDetector(detectors.ForType(annotations.Spindle)) },
	} {
		for tabs := range 4 {
			open()
			for range tabs {
				b.Canvas().FocusNext()
			}
			b.typeAtFocus(0, fyne.KeyEscape)
			if b.Canvas().Overlays().Top() != nil {
				t.Fatalf("dialog %d stays open with the focus on %T", i, b.Canvas().Focused())
			}
		}
	}
}

func TestADragScrollsThePageAtItsEdgeAndEscapeCancelsIt(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	v, before := b.desk.upper, b.desk.Study.Scoring.Len()
	for _, cancelled := range []bool{true, false} {
		b.press("End", "Left", "Left")
		start := b.desk.Position + 24*time.Second
		y := float32(v.Layout().Lanes[0].Middle())
		v.MouseDown(
			&desktop.MouseEvent{
				PointEvent: fyne.PointEvent{Position: fyne.NewPos(float32(v.Layout().X(start)), y)},
				Button:     desktop.MouseButtonPrimary,
			},
		)
		v.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(v.Size().Width+20, y)}})
		b.loop.Until(t, func() bool { return b.desk.Span().End > start+11*time.Second })
		if cancelled {
			b.press("Escape")
		}
		v.DragEnd()
		m := b.desk.SelectedMark()
		if cancelled && b.desk.Study.Scoring.Len() != before ||
			!cancelled && (m == nil || (m.Onset-start).Abs() > time.Second/10 || m.Duration < 11*time.Second) {
			t.Errorf("cancelled %v: %+v", cancelled, m)
		}
	}
}

func TestAPositionAndANoteTakeTwoActionsAndFinishSignsAndReports(t *testing.T) {
	path := apptest.Night(t)
	b := openWindow(t, path)
	b.press("Right", "q", "4", ".")
	b.Canvas().Focused().(*look.Entry).SetText("mask leaks")
	b.press("Enter", "f")
	if !b.shows("not part of this study") || len(b.desk.Study.Positions()[annotations.Prone]) != 1 ||
		b.desk.Study.Scoring.All(annotations.Note)[0].Note != "mask leaks" {
		t.Fatal(b.desk.Study.Positions())
	}
	b.loop.Until(t, func() bool { return b.shows("Not fully reviewed") })
	b.press("Enter")
	if b.desk.Study.Locked() || !b.shows("The report has warnings") {
		t.Fatal("one key signs a report that has warnings")
	}
	b.tick("I have read the warnings in red")
	b.press("Enter")
	b.press("Enter")
	b.loop.Until(t, func() bool { return b.shows("night_report.pdf") })
	if signed := app.SignatureOf(b.desk.Study.Snapshot(annotations.Filter{})); signed == nil || signed.By != "ana" || signed.Changed {
		t.Fatal(signed)
	}
	signed := b.stages()
	b.press("3")
	if b.stages() != signed || !b.shows("and locked") {
		t.Error("a key restages a signed night")
	}
}

func TestALaboratorysOwnTypeHasItsKeyAndMayNotTakeAnother(t *testing.T) {
	b := openWindow(t, apptest.Night(t))
	b.editOwnTypes()
	var fields []*look.Entry
	for _, object := range b.objects() {
		if e, ok := object.(*look.Entry); ok {
			fields = append(fields, e)
		}
	}
	fields[0].SetText("Bruxism")
	fields[1].SetText("a")
	b.press("Enter")
	if !b.shows("is given to both") {
		t.Fatal("A was given away")
	}
	fields[1].SetText("j")
	b.press("Enter", "j")
	b.drag(b.laneOf(recording.Chin), 5*time.Second, 9*time.Second, 0)
	if len(b.desk.Study.Scoring.OfType("Bruxism")) != 1 {
		t.Error(b.desk.Study.Scoring.Types())
	}
}

func TestTheFileChooserListsWhatOpensAndTakesATypedPath(t *testing.T) {
	path := apptest.Night(t)
	_ = os.WriteFile(dialogs.WithExtension(path, ".docx"), nil, 0o644)
	b := openWindow(t, path)
	b.press("Ctrl+O")
	var listed []string
	for _, object := range b.objects() {
		if button, ok := object.(*look.Button); ok {
			listed = append(listed, button.Text)
		}
	}
	if !slices.Contains(listed, "night.edf") || slices.Contains(listed, "night.docx") {
		t.Error(listed)
	}
	other := apptest.Night(t)
	b.Canvas().Focused().(*look.Entry).SetText(other)
	b.press("Enter")
	if b.desk.Study.Recording.Path != other {
		t.Error(b.desk.Study.Recording.Path)
	}
}

func TestThePageIsSavedAsAPicture(t *testing.T) {
	path := apptest.Night(t)
	b := openWindow(t, path)
	b.press("F4", "Ctrl+Shift+E", "Enter", "Ctrl+Shift+E")
	b.choose("PNG", "PDF")
	b.press("Enter")
	for extension, magic := range map[string]string{".png": "\x89PNG", ".pdf": "%PDF"} {
		if data, _ := os.ReadFile(dialogs.WithExtension(path, "_epoch1"+extension)); !bytes.HasPrefix(data, []byte(magic)) ||
			len(data) < 50_000 {
			t.Errorf("%s has %d bytes", extension, len(data))
		}
	}
}

func TestAnEpochWithoutASuggestionIsListedAsNoCandidate(t *testing.T) {
	b := openWindow(t, apptest.Channels(t, "SpO2"))
	b.desk.SetType(annotations.Wake.Type())
	if row := b.desk.row(0); row.What != "Epoch 1" || row.State != "" {
		t.Errorf("%+v", row)
	}
}
