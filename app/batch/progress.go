package batch

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/internal/output"
)

// results are the files that batch writes for one night.
type results struct{ events, report, done string }

func (o Options) resultsOf(n listed) results {
	if o.BIDS {
		base := filepath.Join(o.Output, n.stem)
		return results{base + "_events.tsv", base + "_report.pdf", base + ".done"}
	}
	base := filepath.Join(o.Output, n.name)
	return results{base + ".events.tsv", base + ".report.pdf", base + ".done"}
}

// lastRow returns what an earlier run noted, or the zero row.
func (f results) lastRow() (row Row) {
	text, _ := os.ReadFile(f.done)
	_ = json.Unmarshal(text, &row) // without it, the night is done again
	return row
}

func (f results) note(row Row) error {
	text, _ := json.Marshal(row) // strings always encode
	return output.WriteBytes(f.done, output.Progress, nil, text)
}

func (f results) exist() bool {
	_, eventsErr := os.Stat(f.events)
	_, reportErr := os.Stat(f.report)
	return eventsErr == nil && reportErr == nil
}

// eventsAsWritten reports whether the events table is byte for byte one that batch wrote.
func (f results) eventsAsWritten(last Row) bool {
	text, err := os.ReadFile(f.events)
	return err == nil && slices.Contains(last.Written, hashOf(text))
}

// holdDecisions reports whether the events table has marks that are a person's.
func (f results) holdDecisions() bool {
	file, err := formats.Read(f.events, formats.Options{})
	return formats.IsQuestion(err) ||
		slices.ContainsFunc(file.Marks, func(m annotations.Mark) bool { return m.State != annotations.Candidate })
}

func hashOf(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:12])
}

// stampOf changes when any of the files, or the study's corrections or position codes, do.
func stampOf(study *app.Study, others []string) string {
	var stamp strings.Builder
	for _, path := range slices.Concat(study.Recording.Files, others, []string{study.ScoringFile()}) {
		if info, err := os.Stat(path); err == nil {
			fmt.Fprintf(&stamp, "|%s:%d@%d", filepath.Base(path), info.Size(), info.ModTime().UnixNano())
		}
	}
	corrections, _ := json.Marshal(study.Overrides()) // they were read from JSON
	return hashOf(append(corrections, stamp.String()+study.PositionCodes().String()+study.Recipe().Stamp()...))
}
