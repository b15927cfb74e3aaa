package store

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"huso/annotations"
)

func FuzzRead(f *testing.F) {
	path := filepath.Join(f.TempDir(), "night"+Extension)
	mark := annotations.Mark{ID: 1, Duration: time.Second, Type: annotations.Spindle, State: annotations.Manual}
	log := []annotations.Entry{{Action: annotations.ActAdd, Changes: []annotations.Change{{After: &mark}}}}
	if err := create(path, Document{Sheets: []Sheet{{Scorer: "ana", Marks: []annotations.Mark{mark}, Log: log}}}); err != nil {
		f.Fatal(err)
	}
	whole, _ := os.ReadFile(path)
	// Whole files would be mostly empty pages, so a sound one is damaged in one place.
	for _, text := range []string{"SQLite", `"id":1`, `"after"`, "CREATE TABLE marks"} {
		f.Add(uint16(bytes.Index(whole, []byte(text))), []byte(text))
	}
	f.Fuzz(func(t *testing.T, at uint16, damage []byte) {
		damaged := slices.Clone(whole)
		copy(damaged[int(at)%len(damaged):], damage)
		_ = os.WriteFile(path, damaged, 0o644)
		doc, _ := Read(path)
		for _, sheet := range doc.Sheets {
			annotations.NewScoring(sheet.Scorer, sheet.Marks, sheet.Log).Undo()
		}
		if after, _ := os.ReadFile(path); !bytes.Equal(after, damaged) {
			t.Fatal("reading changed the file")
		}
	})
}
