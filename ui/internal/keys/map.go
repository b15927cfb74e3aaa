// Package keys binds keys to actions.
package keys

import (
	"cmp"
	"errors"
	"maps"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"huso/internal/i18n"
)

// Action is something that a user can do from a menu or a key.
type Action struct {
	ID    string // its name in the settings file
	Label string
	Keys  []string
	Do    func() // nil if it cannot be done now
}

// Group is a heading of the key sheet.
type Group struct {
	Title   string
	Actions []Action
}

// Map sends keys to actions. Characters are matched as typed, so that
// ? [ and + work on any keyboard layout, and the keypad's digits too.
type Map struct {
	// Defaults are the actions as they came, and Groups the same with the user's keys.
	Defaults, Groups []Group

	canvas    fyne.Canvas
	taken     func(key string) bool
	byID      map[string]*Action
	byKey     map[string]*Action
	shortcuts []fyne.Shortcut
}

// NewMap listens on a canvas. taken gets each key first, and reports whether a dialog has it.
func NewMap(canvas fyne.Canvas, taken func(key string) bool) *Map {
	m := &Map{canvas: canvas, taken: taken}
	canvas.SetOnTypedKey(m.typedKey)
	canvas.SetOnTypedRune(func(char rune) { m.Press(string(unicode.ToUpper(char))) })
	return m
}

// Bind applies the default keys and then the user's, which win where the two clash.
func (m *Map) Bind(defaults []Group, own map[string][]string) {
	m.Defaults = defaults
	m.Groups = slices.Clone(defaults)
	m.byID = map[string]*Action{}
	m.byKey = map[string]*Action{}
	claimed := slices.Concat(slices.Collect(maps.Values(own))...)
	for g := range m.Groups {
		m.Groups[g].Actions = slices.Clone(m.Groups[g].Actions)
		for i := range m.Groups[g].Actions {
			a := &m.Groups[g].Actions[i]
			if keys, rebound := own[a.ID]; rebound {
				a.Keys = keys
			} else {
				a.Keys = slices.DeleteFunc(slices.Clone(a.Keys), func(key string) bool { return slices.Contains(claimed, key) })
			}
			m.byID[a.ID] = a
			for _, key := range a.Keys {
				m.byKey[key] = cmp.Or(m.byKey[key], a)
			}
		}
	}
	m.bindShortcuts()
}

func (m *Map) bindShortcuts() {
	for _, shortcut := range m.shortcuts {
		m.canvas.RemoveShortcut(shortcut)
	}
	m.shortcuts = nil
	for key := range m.byKey {
		if strings.HasPrefix(key, "Ctrl+") {
			shortcut, standard := Standard[key]
			if !standard {
				shortcut = Shortcut(key)
			}
			m.shortcuts = append(m.shortcuts, shortcut)
			m.canvas.AddShortcut(shortcut, func(fyne.Shortcut) { m.Press(key) })
		}
	}
}

func shiftHeld() bool {
	driver, ok := fyne.CurrentApp().Driver().(desktop.Driver)
	return ok && driver.CurrentKeyModifiers()&fyne.KeyModifierShift != 0
}

func (m *Map) typedKey(event *fyne.KeyEvent) {
	for name, key := range Named {
		if key != event.Name && (name != "Enter" || event.Name != fyne.KeyEnter) {
			continue
		}
		if shiftHeld() {
			name = "Shift+" + name
		}
		m.Press(name)
	}
}

// Press does what a key is bound to.
func (m *Map) Press(key string) {
	if a := m.byKey[key]; !m.taken(key) && a != nil && a.Do != nil {
		a.Do()
	}
}

// Owner returns the action that a key is bound to, or nil.
func (m *Map) Owner(key string) *Action { return m.byKey[key] }

// First returns an action's first key, for hints.
func (m *Map) First(id string) string {
	if keys := m.byID[id].Keys; len(keys) > 0 {
		return keys[0]
	}
	return "–"
}

// Plain returns an action as an entry of a pop-up menu.
func (m *Map) Plain(id string) *fyne.MenuItem {
	return fyne.NewMenuItem(m.byID[id].Label, m.byID[id].Do)
}

// Item returns an action as an entry of the menu bar.
func (m *Map) Item(id string) *fyne.MenuItem {
	a := m.byID[id]
	item := fyne.NewMenuItem(a.Label, func() {
		if a.Do != nil && !m.taken("") { // a menu's shortcuts fire even behind a dialog
			a.Do()
		}
	})
	item.Disabled = a.Do == nil
	if len(a.Keys) == 0 {
		return item
	}
	// The menu bar of macOS would take a plain key away from text fields.
	if runtime.GOOS == "darwin" && !strings.HasPrefix(a.Keys[0], "Ctrl+") {
		item.Label += " (" + a.Keys[0] + ")"
	} else {
		item.Shortcut = Shortcut(a.Keys[0])
	}
	return item
}

// Changes reads the keys that a user has typed for each action, and returns those that differ from the defaults, or the first mistake.
func (m *Map) Changes(typed map[string]string) (map[string][]string, error) {
	changed := map[string][]string{}
	owners := map[string]string{}
	for _, group := range m.Defaults {
		for _, a := range group.Actions {
			keys, err := Parse(typed[a.ID])
			if err != nil {
				return nil, errors.New(a.Label + ": " + err.Error())
			}
			for _, key := range keys {
				if owner, taken := owners[key]; taken {
					return nil, errors.New(i18n.Tf("%s is given to both “%s” and “%s”.", key, owner, a.Label))
				}
				owners[key] = a.Label
			}
			if !slices.Equal(keys, a.Keys) {
				changed[a.ID] = keys
			}
		}
	}
	return changed, nil
}
