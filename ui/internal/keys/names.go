package keys

import (
	"errors"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"huso/internal/i18n"
)

// Keys that type no character, by the name that the sheet and the settings use.
var Named = map[string]fyne.KeyName{
	"Left":      fyne.KeyLeft,
	"Right":     fyne.KeyRight,
	"Up":        fyne.KeyUp,
	"Down":      fyne.KeyDown,
	"PageUp":    fyne.KeyPageUp,
	"PageDown":  fyne.KeyPageDown,
	"Home":      fyne.KeyHome,
	"End":       fyne.KeyEnd,
	"Enter":     fyne.KeyReturn,
	"Escape":    fyne.KeyEscape,
	"Delete":    fyne.KeyDelete,
	"Space":     fyne.KeySpace,
	"BackSpace": fyne.KeyBackspace,
	"Insert":    fyne.KeyInsert,
	"F1":        fyne.KeyF1,
	"F2":        fyne.KeyF2,
	"F3":        fyne.KeyF3,
	"F4":        fyne.KeyF4,
	"F5":        fyne.KeyF5,
	"F6":        fyne.KeyF6,
	"F7":        fyne.KeyF7,
	"F8":        fyne.KeyF8,
	"F9":        fyne.KeyF9,
	"F10":       fyne.KeyF10,
	"F11":       fyne.KeyF11,
	"F12":       fyne.KeyF12,
}

// Fyne reports these combinations under names of their own.
var Standard = map[string]fyne.Shortcut{
	"Ctrl+Z": &fyne.ShortcutUndo{}, "Ctrl+Y": &fyne.ShortcutRedo{}, "Ctrl+A": &fyne.ShortcutSelectAll{},
	"Ctrl+C": &fyne.ShortcutCopy{}, "Ctrl+X": &fyne.ShortcutCut{}, "Ctrl+V": &fyne.ShortcutPaste{},
}

func splitKey(key string) (base string, ctrl, shift bool) {
	base, ctrl = strings.CutPrefix(key, "Ctrl+")
	base, shift = strings.CutPrefix(base, "Shift+")
	return base, ctrl, shift
}

// Shortcut describes a key to Fyne. Ctrl is Cmd on macOS.
func Shortcut(key string) *desktop.CustomShortcut {
	base, ctrl, shift := splitKey(key)
	shortcut := &desktop.CustomShortcut{KeyName: fyne.KeyName(base)}
	if name, named := Named[base]; named {
		shortcut.KeyName = name
	}
	if ctrl {
		shortcut.Modifier |= fyne.KeyModifierShortcutDefault
	}
	if shift {
		shortcut.Modifier |= fyne.KeyModifierShift
	}
	return shortcut
}

// Parse reads keys as a user types them, separated by spaces.
func Parse(text string) ([]string, error) {
	keys := []string{}
	for _, word := range strings.Fields(text) {
		word, ctrl := strings.CutPrefix(strings.ToUpper(word), "CTRL+")
		word, shift := strings.CutPrefix(word, "SHIFT+")
		named := false
		for name := range Named {
			if strings.EqualFold(name, word) {
				word, named = name, true
			}
		}
		if !named && (len([]rune(word)) != 1 || shift && !ctrl) {
			return nil, errors.New(i18n.T("use a character, a name such as PageDown, or Ctrl+ or Shift+ before one"))
		}
		if shift {
			word = "Shift+" + word
		}
		if ctrl {
			word = "Ctrl+" + word
		}
		keys = append(keys, word)
	}
	return keys, nil
}
