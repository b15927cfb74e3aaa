package ui

import (
	"os"
	"path/filepath"
	"testing"

	"huso/app"
	"huso/app/apptest"
	"huso/app/studies"
	"huso/internal/testkit/publicdata"
)

func twoNights(t testing.TB, night string) string {
	folder := t.TempDir()
	for _, name := range []string{"a.edf", "b.edf"} {
		if err := os.Symlink(night, filepath.Join(folder, name)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func (b bench) isOn(name string) bool {
	return b.desk != nil && filepath.Base(b.desk.Study.Recording.Path) == name
}

func TestOneKeyGoesToTheNextStudyInTheSameGallery(t *testing.T) {
	b := openWindow(t, twoNights(t, apptest.Night(t)))
	b.loop.Until(t, func() bool { return len(b.shelf.rows) == 2 })
	b.press("Enter")
	b.settle()
	b.press("v", "2", "b", "Enter") // a stage key is lost on the gallery
	if got := b.desk.Study.Progress(app.WavesPass); got.Done == 0 || b.stages() != "[]" {
		t.Fatal(got, b.stages())
	}
	b.press("F7")
	b.loop.Until(t, func() bool { return b.isOn("b.edf") })
	if !b.desk.Gallery.Open || b.desk.Pass != app.WavesPass {
		t.Error("the next study is not in the gallery")
	}
	b.press("Ctrl+L")
	b.loop.Until(t, func() bool { return b.shelf.rows[0].Status == studies.InProgress })
}

func BenchmarkNextStudy(b *testing.B) {
	w := openWindow(b, twoNights(b, publicdata.Night(b, "psg8.edf")))
	w.detectAll()
	w.loop.Until(b, func() bool { return len(w.jobs.Active()) == 0 })
	w.openRow("a.edf")
	for b.Loop() {
		b.StopTimer()
		w.settle()
		name, _ := w.shelf.NameOf(w.desk.Study.Recording.Path)
		w.loop.Until(b, func() bool { return w.shelf.next.after == name && len(w.jobs.Active()) == 0 })
		b.StartTimer()
		w.press("F7")
	}
}

func BenchmarkGalleryScreen(b *testing.B) {
	w := openWindow(b, filepath.Join(twoNights(b, publicdata.Night(b, "psg8.edf")), "a.edf"))
	w.press("v")
	for i := 0; b.Loop(); i++ {
		w.press([]string{"Enter", "Ctrl+Z"}[i%2])
	}
}
