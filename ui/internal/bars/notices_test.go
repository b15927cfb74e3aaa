package bars

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2/test"
)

func TestABarThatIsReplacedKeepsItsPlace(t *testing.T) {
	test.NewTempApp(t)
	n := NewNotices()
	n.Show("tour", Notice{Text: "first step"})
	n.Show("warning", Notice{Text: "a warning"})
	n.Show("tour", Notice{Text: "second step"})
	var texts []string
	for _, bar := range n.Content.Objects {
		texts = append(texts, bar.(*noticeBar).Text)
	}
	if want := []string{"second step", "a warning"}; !slices.Equal(texts, want) {
		t.Errorf("%q, want %q", texts, want)
	}
}

func TestALaterBarFoldsOnlyThoseThatCanWait(t *testing.T) {
	test.NewTempApp(t)
	n := NewNotices()
	n.Show("practice", Notice{Text: "a question", Lasting: true})
	n.Show("saving", Notice{Text: "an alarm", Alarm: true})
	n.Show("offer", Notice{Text: "an offer"})
	n.Show("warning", Notice{Text: "a warning"})
	for id, want := range map[string]bool{"practice": true, "saving": true, "offer": false, "warning": true} {
		if n.shown[id].Visible() != want {
			t.Errorf("%s: visible is not %v", id, want)
		}
	}
}
