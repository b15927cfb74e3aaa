package batch

import (
	"bytes"
	_ "embed"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"huso/app/internal/output"
	"huso/internal/release"
	"huso/internal/table"
)

var (
	bidsName        = regexp.MustCompile(`^(sub-[a-zA-Z0-9]+)(?:_(ses-[a-zA-Z0-9]+))?((?:_[a-z]+-[a-zA-Z0-9]+)*)_[a-z]+$`)
	notAlphanumeric = regexp.MustCompile(`[^a-zA-Z0-9]+`)
)

// bidsStem returns where a recording's results go in a derivative, up to their suffix. A BIDS name keeps its entities.
func bidsStem(name string) string {
	stem := strings.TrimSuffix(name, ".gz")
	stem = strings.TrimSuffix(stem, path.Ext(stem))
	parts := bidsName.FindStringSubmatch(path.Base(stem))
	if parts == nil {
		subject := "sub-" + notAlphanumeric.ReplaceAllString(strings.TrimPrefix(stem, "sub-"), "")
		return path.Join(subject, "eeg", subject+"_task-sleep_desc-huso")
	}
	subject, session, rest := parts[1], parts[2], parts[3]
	if !strings.Contains(rest, "_task-") {
		rest = "_task-sleep" + rest
	}
	return path.Join(subject, session, "eeg", strings.TrimSuffix(subject+"_"+session, "_")+rest+"_desc-huso")
}

// bidsStems gives each night a stem of its own: names that would share one, or have no letter for it, are told apart by a hash.
func bidsStems(nights []listed) map[string]string {
	owners := map[string]int{}
	for _, n := range nights {
		owners[strings.ToLower(bidsStem(n.name))]++
	}
	stems := map[string]string{}
	for _, n := range nights {
		stem := bidsStem(n.name)
		if subject, _, _ := strings.Cut(stem, "/"); owners[strings.ToLower(stem)] > 1 || subject == "sub-" {
			stem = strings.ReplaceAll(stem, subject, subject+hashOf([]byte(n.name))[:6])
		}
		stems[n.name] = stem
	}
	return stems
}

const datasetDescription = `{
  "Name": "Huso scorings",
  "BIDSVersion": "1.10.0",
  "DatasetType": "derivative",
  "GeneratedBy": [{"Name": "Huso", "Version": %q}]
}
`

//go:embed events.json
var eventsSidecar []byte

// describeDataset writes the files at a derivative's root. Every shard writes the same.
func (o Options) describeDataset(stems map[string]string) error {
	sources := map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(stems)) {
		subject, _, _ := strings.Cut(stems[name], "/")
		sources[subject] = append(sources[subject], name)
	}
	rows := [][]string{{"participant_id", "huso_recordings"}}
	for _, subject := range slices.Sorted(maps.Keys(sources)) {
		rows = append(rows, []string{subject, table.Guard(strings.Join(sources[subject], "; "))})
	}
	var participants bytes.Buffer
	_ = table.Write(&participants, '\t', slices.Values(rows)) // memory cannot fail to be written
	files := map[string][]byte{
		"dataset_description.json": fmt.Appendf(nil, datasetDescription, release.Name()),
		"events.json":              eventsSidecar,
		"participants.tsv":         participants.Bytes(),
		".bidsignore":              []byte("# Huso's reports, and its notes of what is done\n*.pdf\n*.done\ncohort*.csv\n"),
	}
	for name := range files { // all first, lest half of another dataset's root be ours
		if err := output.Check(filepath.Join(o.Output, name), output.Dataset, nil); err != nil {
			return err
		}
	}
	for name, content := range files {
		if err := output.WriteBytes(filepath.Join(o.Output, name), output.Dataset, nil, content); err != nil {
			return err
		}
	}
	return nil
}
