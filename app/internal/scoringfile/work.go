package scoringfile

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/store"
)

// work is the set of people's actions in a file. A copy that was worked on holds all of the original's.
type work map[string]bool

func workIn(doc store.Document) work {
	w := work{}
	for _, sheet := range doc.Sheets {
		before := len(w)
		for _, entry := range sheet.Log {
			if entry.Action != annotations.ActDetect {
				w[fmt.Sprint(sheet.Scorer, entry.At.UnixNano(), entry.Action)] = true
			}
		}
		if len(w) > before {
			continue
		}
		for _, m := range sheet.Marks { // a file that another program filled has no history
			if m.State != annotations.Candidate {
				w[fmt.Sprint(sheet.Scorer, m)] = true
			}
		}
	}
	return w
}

func (w work) within(other work) bool {
	for action := range w {
		if !other[action] {
			return false
		}
	}
	return true
}

// passedOverKey is the setting by which a file says that it was preferred to one with exactly this work.
func (w work) passedOverKey() string {
	sum := sha256.Sum256([]byte(strings.Join(slices.Sorted(maps.Keys(w)), "\n")))
	return fmt.Sprintf("passed_over/%x", sum[:12])
}
