package systems

import (
	"strings"
	"testing"
)

func TestXMLWhoseTagsDoNotPairIsRefusedByLine(t *testing.T) {
	for text, want := range map[string]string{
		"<PSGAnnotation>\n<ScoredEvents>\n":                 "<ScoredEvents> of line 2 is never closed",
		"<PSGAnnotation>\n<ScoredEvents>\n</PSGAnnotation>": "</PSGAnnotation> of line 3 closes nothing",
		"<PSGAnnotation></PSGAnnotation>\n</PSGAnnotation>": "</PSGAnnotation> of line 2 closes nothing",
		"<a:PSGAnnotation xmlns:a='x'>\n</b:PSGAnnotation>": "</PSGAnnotation> of line 2 closes nothing",
	} {
		if _, err := parseXML(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}
