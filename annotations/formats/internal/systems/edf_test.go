package systems

import (
	"testing"
)

func FuzzMASS(f *testing.F) {
	f.Add(`<Event channel="C4" groupName="PLMS"/>`)
	f.Fuzz(func(t *testing.T, text string) {
		if label, _ := readMASSLabel(text, ""); label == "" && text != "" {
			t.Fatal("the label is lost")
		}
	})
}
