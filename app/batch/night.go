package batch

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app"
	"huso/app/report"
	"huso/internal/atomicfile"
	"huso/internal/table"
	"huso/recording"
)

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
