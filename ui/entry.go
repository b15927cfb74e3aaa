package ui

import (
	"errors"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"huso/internal/table"
)

// entry is a text field that passes Escape on, which Fyne's keeps to itself.
type entry struct {
	widget.Entry
	onEscape func()
}

func newEntry(text string) *entry {
	e := &entry{}
	e.ExtendBaseWidget(e)
	e.SetText(text)
	e.CursorColumn = len([]rune(text))
	return e
}

func (e *entry) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape && e.onEscape != nil {
		e.onEscape()
		return
	}
	e.Entry.TypedKey(key)
}

func numberEntry(value, least, most float64) *entry {
	e := newEntry(formatNumber(value))
	e.Validator = func(text string) error {
		if number, err := typedNumber(text); err != nil || number < least || number > most {
			return errors.New(trf("a number from %g to %g", least, most))
		}
		return nil
	}
	return e
}

// typedNumber takes either decimal mark.
func typedNumber(text string) (float64, error) {
	return table.Point.Number(strings.Replace(strings.TrimSpace(text), ",", ".", 1))
}

// numberIn returns the value of a numberEntry that has passed validation.
func numberIn(e *entry) float64 {
	number, _ := typedNumber(e.Text)
	return number
}

func nameEntry(text string) *entry {
	e := newEntry(text)
	e.Validator = func(text string) error {
		if strings.TrimSpace(text) == "" {
			return errors.New(tr("a name is needed"))
		}
		return nil
	}
	return e
}

func formatNumber(value float64) string { return strconv.FormatFloat(value, 'g', 6, 64) }
