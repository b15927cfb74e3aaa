package look

import (
	"errors"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/internal/table"
	"huso/ui/internal/words"
)

// Entry is a text field that passes on Escape, and Enter if it has one line and no use for it.
type Entry struct{ widget.Entry }

func NewEntry(text string) *Entry {
	e := &Entry{}
	e.ExtendBaseWidget(e)
	e.SetText(text)
	e.CursorColumn = len([]rune(text))
	return e
}

// TypedKey is part of fyne.Focusable.
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	enter := key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter
	if key.Name == fyne.KeyEscape || enter && !e.MultiLine && e.OnSubmitted == nil {
		passKey(e, key)
		return
	}
	e.Entry.TypedKey(key)
}

// AcceptsTab leaves Tab to move on to the next field.
func (e *Entry) AcceptsTab() bool { return false }

// WithChoices returns the field beside a menu of texts to fill it with.
func (e *Entry) WithChoices(choices []string) fyne.CanvasObject {
	return container.NewBorder(nil, nil, nil, Dropdown("", func() (items []*fyne.MenuItem) {
		for _, choice := range choices {
			items = append(items, fyne.NewMenuItem(choice, func() { e.SetText(choice) }))
		}
		return items
	}), e)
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
