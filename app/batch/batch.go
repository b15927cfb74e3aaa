// Package batch detects and reports on every recording under a folder.
package batch

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"huso/analysis"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/detectors"
	"huso/app/internal/output"
	"huso/app/report"
	"huso/internal/table"
	"huso/recording"
)

// Options say what to do with each night.
type Options struct {
	Input, Output string
	Shard, Shards int // this is shard Shard, from 1, of Shards
	Save          bool
	Plan          detectors.Plan
	Signals       recording.Options
	Scorings      formats.Options
	Report        report.Options
	// PositionCodes may be empty for each study's own.
	PositionCodes                   app.PositionCodes
	Letter, NoNames, PatientOnPages bool   // of the PDFs
	Title                           string // heads each PDF, in place of the file's name
	ReviewedOnly                    bool
	// Redetect runs the detectors that have run on a saved study too.
	Redetect bool
	// BIDS lays the results out as a BIDS derivative.
	BIDS bool
	// Recipe words the options that change results. A night done under another is done again.
	Recipe string
	// Warn is told of what is left out of the cohort. It may be nil.
	Warn func(string)
}

// Row is one night of the cohort table. It is also the file that says the night is done.
type Row struct {
	Stamp   string   // of the inputs and the recipe
	Name    string   // within the input folder
	Failure string   `json:",omitempty"`
	Cells   []string // scoring, warnings, then the figures
	// AboutScorings are those of the warnings that concern people's scorings.
	AboutScorings []string `json:",omitempty"`
	// Alerts are those that concern the figures: the checks among them.
	Alerts []string `json:",omitempty"`
	// Written has the hashes of the events tables that batch wrote last, to tell them from one that a person changed.
	Written []string `json:",omitempty"`
}

// Run works through its shard, a night a worker, and writes the table. Only rows are kept in memory.
func Run(ctx context.Context, o Options) (rows []Row, tablePath string, _ error) {
	all, err := o.nights()
	if err != nil {
		return nil, "", err
	}
	var nights []listed
	for i := o.Shard - 1; i < len(all); i += o.Shards {
		nights = append(nights, all[i])
	}
	if err := os.MkdirAll(o.Output, 0o755); err != nil {
		return nil, "", err
	}
	tablePath = filepath.Join(o.Output, "cohort.csv")
	if o.Shards > 1 {
		tablePath = filepath.Join(o.Output, fmt.Sprintf("cohort-%d-of-%d.csv", o.Shard, o.Shards))
	}
	if err := output.Check(tablePath, output.Cohort, nil); err != nil {
		return nil, "", err
	}
	if o.BIDS {
		stems := bidsStems(all)
		if err := o.describeDataset(stems); err != nil {
			return nil, "", err
		}
		for i := range nights {
			nights[i].stem = stems[nights[i].name]
		}
	}
	if o.Plan.Request.Model != nil {
		content, _ := json.Marshal(o.Plan.Request.Model) // it was read from JSON
		o.Recipe += hashOf(content)
	}
	rows, err = analysis.Each(ctx, len(nights), func(ctx context.Context, i int) (Row, error) {
		return o.row(analysis.WithWorkers(ctx, 1), nights[i]), ctx.Err()
	})
	if err != nil {
		return nil, "", err
	}
	rows = slices.DeleteFunc(rows, func(row Row) bool { return row.Name == "" })
	figures, _ := report.Summarise(formats.File{}, o.Report).Flat()
	lines := [][]string{append([]string{"recording", "status", "error", "scoring", "warnings"}, figures...)}
	for _, row := range rows {
		status := "ok"
		if row.Failure != "" {
			status = "failed"
		}
		line := append([]string{table.Guard(row.Name), status, table.Guard(row.Failure)}, row.Cells...)
		lines = append(lines, append(line, make([]string, max(0, len(lines[0])-len(line)))...))
	}
	return rows, tablePath, output.Write(
		tablePath,
		output.Cohort,
		nil,
		func(w io.Writer) error { return table.Write(w, ',', slices.Values(lines)) },
	)
}
