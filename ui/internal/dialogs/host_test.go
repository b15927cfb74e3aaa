package dialogs

import (
	"errors"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
)

func TestARefusedAnswerCanBeCorrectedWithoutTheMouse(t *testing.T) {
	window := test.NewTempApp(t).NewWindow("")
	window.Resize(fyne.NewSize(800, 600))
	h := &Host{Window: window}
	var answers []string
	h.Line(Question{Answer: func(text string) error {
		answers = append(answers, text)
		return errors.New("no")
	}})
	for _, digit := range "23" {
		focused := window.Canvas().Focused()
		if focused == nil {
			t.Fatalf("after %q nothing takes keys", answers)
		}
		focused.TypedRune(digit)
		h.Takes("Enter")
	}
	if !slices.Equal(answers, []string{"2", "23"}) {
		t.Error(answers)
	}
}
