// Package batch detects and reports on every recording under a folder.
package batch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"huso/analysis"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/detectors"
	"huso/app/report"
	"huso/internal/atomicfile"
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
	// Recipe words the options that change results. A night done under another is done again.
	Recipe string
}

// Row is one night of the cohort table. It is also the file that says the night is done.
type Row struct {
	Stamp   string   // of the inputs and the recipe
	Name    string   // within the input folder
	Failure string   `json:",omitempty"`
	Cells   []string // scoring, warnings, then the figures
}

// Run works through its shard, a night a worker, and writes the table. Only rows are kept in memory.
func Run(ctx context.Context, o Options) (rows []Row, tablePath string, _ error) {
	all, err := o.recordings()
	if err != nil {
		return nil, "", err
	}
	var names []string
	for i := o.Shard - 1; i < len(all); i += o.Shards {
		names = append(names, all[i])
	}
	if err := os.MkdirAll(o.Output, 0o755); err != nil {
		return nil, "", err
	}
	rows, err = analysis.Each(ctx, len(names), func(ctx context.Context, i int) (Row, error) {
		return o.night(analysis.WithWorkers(ctx, 1), names[i]), ctx.Err()
	})
	if err != nil {
		return nil, "", err
	}
	if tablePath = filepath.Join(o.Output, "cohort.csv"); o.Shards > 1 {
		tablePath = filepath.Join(o.Output, fmt.Sprintf("cohort-%d-of-%d.csv", o.Shard, o.Shards))
	}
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
	return rows, tablePath, atomicfile.Write(tablePath, nil, func(w io.Writer) error { return table.Write(w, ',', slices.Values(lines)) })
}

// recordings lists the files to work on, sorted, leaving out those that are another's scoring.
func (o Options) recordings() (names []string, _ error) {
	extensions := []string{".edf", ".bdf", ".rec", ".hea", ".vhdr"}
	if o.Signals.Rate > 0 {
		extensions = append(extensions, ".txt", ".csv")
	}
	output, _ := os.Stat(o.Output)
	err := filepath.WalkDir(o.Input+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		name, _ := filepath.Rel(o.Input, path)
		if info, _ := entry.Info(); entry.IsDir() && name != "." && os.SameFile(info, output) {
			return fs.SkipDir
		}
		if !entry.IsDir() && entry.Name()[0] != '.' && slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) && !isScoring(path) {
			names = append(names, filepath.ToSlash(name))
		}
		return nil
	})
	if slices.Sort(names); err == nil && len(names) == 0 {
		err = fmt.Errorf("there is no recording under %s", o.Input)
	}
	return names, err
}

// isScoring is true of annotations alone, or with the oximetry that some systems add to them.
func isScoring(path string) bool {
	if r, err := recording.Open(path, recording.Options{}); err == nil {
		defer r.Close()
		return len(r.Channels) == 0 || len(r.Channels) == len(r.WithRole(recording.SpO2)) && app.HoldsScoring(r)
	} else if !errors.Is(err, recording.ErrNeedsRate) && !errors.Is(err, recording.ErrNotRecording) {
		return false
	}
	_, err := formats.Read(path, formats.Options{})
	return err == nil || formats.IsQuestion(err)
}
