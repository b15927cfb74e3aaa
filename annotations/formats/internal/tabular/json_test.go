package tabular

import (
	"testing"
)

func TestAJSONCellIsItsTextOrItsNumber(t *testing.T) {
	for value, want := range map[string]string{`" N2 "`: "N2", `"a\"\u00f1"`: `a"ñ`, `1.5e1`: "1.5e1", `null`: "", `[1]`: "", `true`: "true"} {
		if got := jsonCell([]byte(value)); got != want {
			t.Errorf("%s gives %q", value, got)
		}
	}
}
