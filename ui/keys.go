package ui

import (
	"runtime"
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/driver/desktop"

	"huso/internal/i18n"
	"huso/ui/internal/keys"
)

// keymap sends keys to actions. Characters are matched as typed, so that
// ? [ and + work on any keyboard layout, and the keypad's digits too.
type keymap struct {
	window    *window
	groups    []actionGroup
	byID      map[string]*action
	byKey     map[string]*action
	shortcuts []fyne.Shortcut
	dialogs   map[fyne.CanvasObject]dialog.Dialog // by overlay, for Escape
}

func newKeymap(w *window) *keymap {
	k := &keymap{window: w, dialogs: map[fyne.CanvasObject]dialog.Dialog{}}
	k.bind()
	w.Canvas().SetOnTypedKey(k.typedKey)
	w.Canvas().SetOnTypedRune(k.typedRune)
	return k
}

// bind applies the default keys and then the user's.
func (k *keymap) bind() {
	canvas := k.window.Canvas()
	for _, shortcut := range k.shortcuts {
		canvas.RemoveShortcut(shortcut)
	}
	k.groups, k.byID, k.byKey, k.shortcuts = actionGroups(), map[string]*action{}, map[string]*action{}, nil
	for _, group := range k.groups {
		for i := range group.actions {
			a := &group.actions[i]
			own, rebound := k.window.prefs.Keys[a.id]
			if rebound {
				a.keys = own
			}
			k.byID[a.id] = a
			for _, key := range a.keys {
				if k.byKey[key] == nil || rebound {
					k.byKey[key] = a
				}
			}
		}
	}
	for key := range k.byKey {
		if strings.HasPrefix(key, "Ctrl+") {
			shortcut, standard := keys.Standard[key]
			if !standard {
				shortcut = keys.Shortcut(key)
			}
			k.shortcuts = append(k.shortcuts, shortcut)
			canvas.AddShortcut(shortcut, func(fyne.Shortcut) { k.press(key) })
		}
	}
}

func shiftHeld() bool {
	driver, ok := fyne.CurrentApp().Driver().(desktop.Driver)
	return ok && driver.CurrentKeyModifiers()&fyne.KeyModifierShift != 0
}

func (k *keymap) typedKey(event *fyne.KeyEvent) {
	for name, key := range keys.Named {
		if key != event.Name && (name != "Enter" || event.Name != fyne.KeyEnter) {
			continue
		}
		if shiftHeld() {
			name = "Shift+" + name
		}
		k.press(name)
	}
}

func (k *keymap) typedRune(char rune) { k.press(string(unicode.ToUpper(char))) }

// press does nothing behind a dialog: a key meant for it must not score an epoch.
func (k *keymap) press(key string) {
	overlays := k.window.Canvas().Overlays()
	for overlay := range k.dialogs {
		if !slices.Contains(overlays.List(), overlay) {
			delete(k.dialogs, overlay)
		}
	}
	if top := overlays.Top(); top != nil {
		if d := k.dialogs[top]; d != nil && (key == "Escape" || key == "?") {
			d.Hide()
		}
	} else if a := k.byKey[key]; a != nil {
		k.perform(a)
	}
}

func (k *keymap) perform(a *action) {
	switch d := k.window.desk; {
	case a.always != nil:
		a.always(k.window)
	case d == nil:
	case a.view != nil:
		a.view(d)
	case d.Editable():
		a.edit(d)
	}
}

// first returns an action's first key, for hints.
func (k *keymap) first(id string) string {
	if keys := k.byID[id].keys; len(keys) > 0 {
		return keys[0]
	}
	return "–"
}

// item returns an action as a menu entry.
func (k *keymap) item(id string) *fyne.MenuItem {
	a := k.byID[id]
	item := fyne.NewMenuItem(i18n.T(a.label), func() {
		if k.window.Canvas().Overlays().Top() == nil { // a menu's shortcuts fire even behind a dialog
			k.perform(a)
		}
	})
	item.Disabled = a.always == nil && k.window.desk == nil
	if len(a.keys) == 0 {
		return item
	}
	// The menu bar of macOS would take a plain key away from text fields.
	if runtime.GOOS == "darwin" && !strings.HasPrefix(a.keys[0], "Ctrl+") {
		item.Label += "  (" + a.keys[0] + ")"
	} else {
		item.Shortcut = keys.Shortcut(a.keys[0])
	}
	return item
}
