package exports

import (
	"os"
	"path/filepath"
	"testing"
)

func TestOnlyAnOutputThatHoldsNoWorkOfItsOwnIsWrittenOver(t *testing.T) {
	const header = "onset\tduration\ttrial_type\tstate\n"
	found := Export{Content: []byte(header + "1\t1\tspindle\tcandidate\n")}
	foundAgain := Export{Content: []byte(header + "2\t1\tspindle\tcandidate\n")}
	reviewed := Export{Content: []byte(header + "3\t1\tspindle\taccepted\n"), HoldsDecisions: true}
	reviewedFurther := Export{Content: []byte(header + "4\t1\tspindle\taccepted\n"), HoldsDecisions: true}
	for name, c := range map[string]struct {
		noted   *Export
		onDisk  []byte
		next    Export
		allowed bool
	}{
		"detected twice":            {&found, found.Content, foundAgain, true},
		"detected, on another host": {nil, found.Content, foundAgain, true},
		"exported twice":            {&reviewed, reviewed.Content, reviewedFurther, true},
		"the same again":            {nil, reviewed.Content, reviewed, true},
		"detected over an export":   {&reviewed, reviewed.Content, found, false},
		"an expert's table":         {nil, []byte("onset\tduration\ttrial_type\n5\t1\tspindle\n"), found, false},
		"corrected in an editor":    {&found, foundAgain.Content, found, false},
	} {
		journal := Journal(t.TempDir())
		c.next.Path = filepath.Join(t.TempDir(), "events.tsv")
		if c.noted != nil {
			journal.Note(Export{c.next.Path, c.noted.Content, c.noted.HoldsDecisions})
		}
		if err := os.WriteFile(c.next.Path, c.onDisk, 0o644); err != nil {
			t.Fatal(err)
		}
		if err := journal.Check(c.next); (err == nil) != c.allowed {
			t.Errorf("%s: %v", name, err)
		}
	}
}
