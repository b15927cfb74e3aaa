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
	for key, value := range doc.Settings {
		if isWork(key, value) {
			w[earlierKey(key, value)] = true
		} else if strings.HasPrefix(key, earlierPrefix) {
			w[key] = true
		}
	}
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

// The settings that hold what a person typed, chose or signed. One that ends in a slash stands before a name.
var workSettings = []string{
	"particulars",
	"signed/",
	"amendments/",
	"interpretation/",
	"position_codes",
	"plm_rules",
	"chosen_protocol",
	"skipped/",
	"min_confidence/",
}

func isWork(key, value string) bool {
	kind, _, named := strings.Cut(key, "/")
	if named {
		kind += "/"
	}
	return value != "" && slices.Contains(workSettings, kind)
}

const earlierPrefix = "earlier/"

func earlierKey(key, value string) string {
	sum := sha256.Sum256([]byte(key + "=" + value))
	return fmt.Sprintf("%s%x", earlierPrefix, sum[:8])
}

// Superseded returns the settings to store along with a change. Settings have no history,
// so these are how a copy shows that it came from a file that still has the earlier values.
func Superseded(current, changed map[string]string) map[string]string {
	notes := map[string]string{}
	for key := range changed {
		if isWork(key, current[key]) {
			notes[earlierKey(key, current[key])] = "true"
		}
	}
	return notes
}
