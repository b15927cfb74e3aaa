package keys

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"
)

// bound returns a map of two actions, on A and F, and the log of what they do.
func bound(t *testing.T, own map[string][]string) (*Map, *[]string) {
	done := new([]string)
	action := func(id, key string) Action {
		return Action{ID: id, Label: id, Keys: []string{key}, Do: func() { *done = append(*done, id) }}
	}
	m := NewMap(test.NewTempApp(t).NewWindow("").Canvas(), func(string) bool { return false })
	m.Bind([]Group{{Actions: []Action{action("accept", "A"), action("finish", "F")}}}, own)
	return m, done
}

func TestASavedKeyWinsOverANewDefault(t *testing.T) {
	m, done := bound(t, map[string][]string{"accept": {"F"}})
	m.Press("A")
	m.Press("F")
	if !slices.Equal(*done, []string{"accept"}) || m.First("finish") != "–" {
		t.Error(*done, m.First("finish"))
	}
}

func TestOnlyChangedKeysAreKeptAndAClashIsRefused(t *testing.T) {
	m, _ := bound(t, nil)
	changed, err := m.Changes(map[string]string{"accept": "a", "finish": "ctrl+shift+f pagedown"})
	if want := map[string][]string{"finish": {"Ctrl+Shift+F", "PageDown"}}; err != nil || !reflect.DeepEqual(changed, want) {
		t.Error(changed, err)
	}
	for typed, cause := range map[string]string{"a": "given to both", "shift+a": "use a character", "end!": "use a character"} {
		if _, err := m.Changes(map[string]string{"accept": "A", "finish": typed}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: %v", typed, err)
		}
	}
}
