// Package batch detects and reports on every recording under a folder.
package batch

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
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
		line := append([]string{table.Guard(row.Name), map[bool]string{true: "ok", false: "failed"}[row.Failure == ""], table.Guard(row.Failure)}, row.Cells...)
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

func (o Options) night(ctx context.Context, name string) Row {
	path, base := filepath.Join(o.Input, name), filepath.Join(o.Output, name)
	row := Row{Name: name}
	err := func() (err error) {
		defer analysis.Recover(&err)
		r, err := app.OpenRecording(path, o.Signals)
		if err != nil {
			return err
		}
		defer r.Close()
		scorings := app.ScoringsBeside(r)
		stamp := func() string {
			return o.Recipe + stampOf(slices.Concat(r.Files, scorings, []string{path + store.Extension}))
		}
		var done Row
		if text, _ := os.ReadFile(base + ".done"); json.Unmarshal(text, &done) == nil && done.Stamp == stamp() && strings.Count(stampOf([]string{base + ".events.tsv", base + ".report.pdf"}), "|") == 2 {
			row = done
			return nil
		}
		if row.Cells, err = o.work(ctx, r, scorings, base); err != nil {
			return err
		}
		row.Stamp = stamp()
		text, _ := json.Marshal(row) // strings always encode
		return atomicfile.WriteBytes(base+".done", nil, text)
	}()
	if err != nil {
		return Row{Name: name, Failure: strings.ReplaceAll(err.Error(), path, name)}
	}
	return row
}

func stampOf(paths []string) (stamp string) {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			stamp += fmt.Sprintf("|%d@%d", info.Size(), info.ModTime().UnixNano())
		}
	}
	return stamp
}

// known returns what people have scored: the scoring file if anyone has worked in it, else the scorings beside the recording.
func (o Options) known(r *recording.Recording, beside []string) (marks []annotations.Mark, sources, warnings []string, _ error) {
	if _, err := os.Stat(r.Path + store.Extension); err == nil {
		beside = append([]string{r.Path + store.Extension}, beside...)
	}
	scoring := annotations.NewScoring("", nil, nil)
	for _, path := range beside {
		file, err := app.ReadScoring(path, o.Scorings, r)
		if err != nil {
			return nil, nil, nil, err
		}
		decided := annotations.Filter{Rejected: true, ReviewedOnly: true}.Apply(file.Marks)
		if added, _ := scoring.Import(path, decided); added > 0 {
			if sources, warnings = append(sources, filepath.Base(path)), append(warnings, file.Warnings...); strings.HasSuffix(path, store.Extension) {
				break
			}
		}
	}
	return scoring.All(), sources, warnings, nil
}

func (o Options) work(ctx context.Context, r *recording.Recording, beside []string, base string) ([]string, error) {
	known, sources, warnings, err := o.known(r, beside)
	if err != nil {
		return nil, err
	}
	plan := o.Plan
	plan.Request.Marks, plan.Request.Grid = known, annotations.NewHypnogram(known).EpochSpan(0)
	found, said, err := plan.Run(ctx, r)
	if err := cmp.Or(err, os.MkdirAll(filepath.Dir(base), 0o755)); err != nil {
		return nil, err
	}
	file := formats.File{Start: r.Start, Duration: r.Duration, Synthetic: r.Synthetic, Marks: annotations.Filter{}.Apply(append(app.Undecided(found, known), known...))}
	if _, err := app.Export(base+".events.tsv", file, r.Files); err != nil {
		return nil, err
	}
	study := report.Study{Title: filepath.Base(r.Path), Scoring: file, Options: o.Report}
	if err = study.Save(ctx, base+".report.pdf", r, r.Files); err == nil && o.Save {
		err = o.save(r.Path, known, sources, found)
	}
	_, figures := report.Summarise(file, o.Report).Flat()
	return append([]string{table.Guard(strings.Join(sources, "; ")), table.Guard(strings.Join(slices.Concat(r.Warnings, warnings, said), "; "))}, figures...), err
}

func (o Options) save(path string, known []annotations.Mark, sources []string, found []annotations.Detection) error {
	study, err := app.OpenWritable(path, app.Options{Recording: o.Signals, Scorer: o.Scorings.Scorer})
	if err != nil {
		return err
	}
	for _, source := range sources {
		if !strings.HasSuffix(source, store.Extension) {
			study.Import(source, formats.File{Marks: known}, study.Scoring.Scorer)
		}
	}
	for _, detection := range found {
		study.Scoring.Propose(detection)
	}
	return study.Close()
}
