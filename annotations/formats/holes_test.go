package formats

import (
	"strings"
	"testing"
)

func TestEmptyCellsOfAHypnogramKeepTheirPlaceAndAreNamed(t *testing.T) {
	for text, lines := range map[string]string{
		"stage,comment\nW,\n,\n,\nN2,\n": "3, 4", "W\n\n\nN2\n": "2, 3", "stage\nW\n\"\"\n\"\"\nN2\n": "3, 4",
	} {
		file, err := readText(t, text, Options{})
		if err != nil || brief(file.Marks) != "0+30 stage_W, 90+30 stage_N2" || !strings.HasSuffix(strings.Join(file.Warnings, ""), lines) {
			t.Errorf("%q: %s, %v, %v", text, brief(file.Marks), file.Warnings, err)
		}
	}
	if file, _ := readText(t, "W\n\nW\n\nN1\n\nN2\n", Options{}); !strings.HasSuffix(brief(file.Marks), "90+30 stage_N2") ||
		len(file.Warnings) > 0 {
		t.Error("a double-spaced file has no holes:", brief(file.Marks))
	}
}
