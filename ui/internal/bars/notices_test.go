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
