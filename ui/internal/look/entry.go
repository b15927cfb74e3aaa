package look

import (
	"errors"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/internal/table"
	"huso/ui/internal/words"
)

// Entry is a text field that passes Escape on, which Fyne's keeps to itself.
type Entry struct {
	widget.Entry
	OnEscape func()
}

func NewEntry(text string) *Entry {
	e := &Entry{}
	e.ExtendBaseWidget(e)
	e.SetText(text)
	e.CursorColumn = len([]rune(text))
	return e
}

func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape && e.OnEscape != nil {
		e.OnEscape()
		return
	}
	e.Entry.TypedKey(key)
}

func NumberEntry(value, least, most float64) *Entry {
	e := NewEntry(words.Number(value))
	e.Validator = func(text string) error {
		if number, err := typedNumber(text); err != nil || number < least || number > most {
			return errors.New(i18n.Tf("a number from %g to %g", least, most))
		}
		return nil
	}
	return e
}

// typedNumber takes either decimal mark.
func typedNumber(text string) (float64, error) {
	return table.Point.Number(strings.Replace(strings.TrimSpace(text), ",", ".", 1))
}

// NumberIn returns the value of a numberEntry that has passed validation.
func NumberIn(e *Entry) float64 {
	number, _ := typedNumber(e.Text)
	return number
}

func NameEntry(text string) *Entry {
	e := NewEntry(text)
	e.Validator = func(text string) error {
		if strings.TrimSpace(text) == "" {
			return errors.New(i18n.T("a name is needed"))
		}
		return nil
	}
	return e
}
