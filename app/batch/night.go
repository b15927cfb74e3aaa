package batch

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/internal/output"
	"huso/app/internal/pairing"
	"huso/app/report"
	"huso/internal/table"
	"huso/recording"
)

func (o Options) row(ctx context.Context, n listed) Row {
	row, err := o.doUnlessDone(ctx, n)
	if err != nil {
		absolute, _ := filepath.Abs(filepath.Join(o.Input, n.name))
		shorter := strings.NewReplacer(absolute, n.name, filepath.Join(o.Input, n.name), n.name)
		return Row{Name: n.name, Failure: shorter.Replace(err.Error())}
	}
	return row
}

func (o Options) doUnlessDone(ctx context.Context, n listed) (_ Row, err error) {
	defer analysis.Recover(&err)
	path := filepath.Join(o.Input, n.name)
	files := o.resultsOf(n)
	study, err := app.Open(path, app.Options{Recording: o.Signals, ReadOnly: true})
	if err != nil {
		return Row{}, err
	}
	defer func() { err = errors.Join(err, study.Close()) }()
	if err := study.SaveStatus().Problem; err != nil {
		return Row{}, err
	}
	if parts := study.Recording.Parts(); len(parts) > 0 && !table.SameFile(parts[0], path) {
		return Row{}, nil // the first part stands for the night
	}
	last := files.lastRow()
	isResult := func(path string) bool { return table.SameFile(path, files.events) }
	neighbours := slices.DeleteFunc(n.folder.FilesOf(filepath.Base(path)), isResult)
	if last.Stamp == o.Recipe+stampOf(study, neighbours) && files.exist() {
		return last, nil
	}
	paths, unused := n.folder.ScoringsOf(filepath.Base(path))
	// Release 0.1.0 noted no hash, so only a person's marks tell that its table is no longer its own.
	edited := len(last.Written) > 0 && table.Exists(files.events)
	foreign := last.Name == "" || slices.ContainsFunc(paths, isResult)
	if !files.eventsAsWritten(last) && (edited || foreign && files.holdDecisions()) {
		return Row{}, fmt.Errorf(
			"%s holds marks that batch did not write, and is never written over: choose another -o, or rename it",
			files.events,
		)
	}
	if o.Save && !study.Locked() {
		writable, err := app.OpenWritable(path, app.Options{Recording: o.Signals})
		if err != nil {
			return Row{}, err
		}
		_ = study.Close() // only ever read
		study = writable
	}
	row := Row{Name: n.name, Written: last.Written}
	beside := app.Beside{Paths: slices.DeleteFunc(paths, isResult), Unused: pairing.Reasons(unused)}
	if err := o.work(ctx, study, beside, files, &row); err != nil {
		return Row{}, err
	}
	if status := study.Settle(); status.Problem != nil {
		return Row{}, status.Problem
	}
	row.Stamp = o.Recipe + stampOf(study, neighbours)
	return row, files.note(row)
}

// work does to a study what the window would, and writes its results.
func (o Options) work(ctx context.Context, study *app.Study, beside app.Beside, files results, row *Row) error {
	gathered, err := study.Gather(beside, o.Scorings)
	if err != nil {
		return err
	}
	if o.Report.Choice != (app.Choice{}) && !study.Locked() {
		study.Choose(o.Report.Choice)
	}
	said, err := o.detect(ctx, study)
	if err != nil {
		return err
	}
	if !o.Redetect { // saved marks come with what their detectors said then
		said = append(said, study.KeptWarnings()...)
	}
	said = slices.Compact(slices.Sorted(slices.Values(said)))
	unknownCodes, err := o.readPositions(ctx, study)
	if err != nil {
		return err
	}
	r := study.Recording
	file := study.Snapshot(annotations.Filter{})
	request := report.Request{
		Scoring: file, Source: report.SourceOf(study.Channels()), Options: o.Report, Letter: o.Letter,
		ReviewedOnly: o.ReviewedOnly, PatientOnPages: o.PatientOnPages, Title: o.Title,
	}
	if !o.NoNames && o.Title == "" {
		request.Title = filepath.Base(r.Path)
	}
	made, err := report.Assemble(ctx, request)
	if err != nil {
		return err
	}
	events := file.Filtered(annotations.Filter{ReviewedOnly: o.ReviewedOnly})
	if events.Context, err = report.ContextOf(ctx, events, r, o.Report); err != nil {
		return err
	}
	if err := files.writeEvents(events, row); err != nil {
		return err
	}
	unprinted, err := made.Save(files.report, study.Inputs())
	if err != nil {
		return err
	}
	var sources []string
	for _, path := range gathered.Sources {
		sources = append(sources, filepath.Base(path))
	}
	summary := made.Summary
	_, figures := summary.Flat()
	row.Alerts = append(summary.Alerts(), unprinted...)
	warnings := slices.Concat(r.Warnings, gathered.Warnings, said, unknownCodes, summary.Warnings(), unprinted)
	row.AboutScorings = gathered.Warnings
	row.Cells = append([]string{table.Guard(strings.Join(sources, "; ")), table.Guard(strings.Join(warnings, "; "))}, figures...)
	return nil
}

// detect runs the plan's detectors that have not run, so that a saved study is reported as it was saved.
func (o Options) detect(ctx context.Context, study *app.Study) (warnings []string, _ error) {
	if study.Locked() && o.Redetect {
		return []string{"no detector is run again: " + app.ErrLocked.Error()}, nil
	} else if study.Locked() {
		return nil, nil
	}
	plan := o.Plan
	var kept []string
	chosen := plan.Chosen(study.Recording)
	for _, d := range chosen {
		if study.HasRun(d) && !o.Redetect {
			plan.Skip = append(slices.Clip(plan.Skip), d)
			kept = append(kept, d.Name)
		}
	}
	if r := plan.Request; len(kept) > 0 && (r.Method != "" || r.Model != nil || len(r.Settings)+len(r.Channels) > 0) {
		warnings = append(
			warnings,
			fmt.Sprintf("the saved marks of %s are used as they are: --redetect runs them as the flags say", strings.Join(kept, ", ")),
		)
	}
	if len(kept) > 0 && len(kept) == len(chosen) {
		return warnings, nil
	}
	found, said, err := study.RunPlan(ctx, plan, nil)
	if err != nil && len(kept) > 0 && len(plan.Only) == 0 { // as it would be beside the detectors that succeeded
		said, err = []string{err.Error()}, nil
	}
	if err := cmp.Or(ctx.Err(), study.CheckUnchanged(), err); err != nil {
		return nil, err
	}
	study.ProposeAll(found, said)
	return append(warnings, said...), nil
}

// writeEvents notes the table's hash first, so that an interruption does not make it look like a person's.
func (f results) writeEvents(file formats.File, row *Row) error {
	var text bytes.Buffer
	if err := cmp.Or(formats.Exports[0].Write(&text, file), os.MkdirAll(filepath.Dir(f.events), 0o755)); err != nil {
		return err
	}
	hash := hashOf(text.Bytes())
	if err := f.note(Row{Name: row.Name, Written: append(row.Written, hash)}); err != nil {
		return err
	}
	row.Written = []string{hash}
	return output.WriteBytes(f.events, output.Scoring, nil, text.Bytes())
}

// readPositions reads a position channel whose codes are known, unless a person has scored positions and none are given.
func (o Options) readPositions(ctx context.Context, study *app.Study) (warnings []string, _ error) {
	codes := o.PositionCodes
	if len(codes) == 0 && !study.Locked() && len(study.Scoring.All(annotations.PositionTypes...)) == 0 {
		codes = study.PositionCodes()
	}
	if len(codes) == 0 || len(study.Recording.WithRole(recording.Position)) == 0 {
		return nil, nil
	}
	return study.UsePositionCodes(ctx, codes)
}
