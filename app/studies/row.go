package studies

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app"
	"huso/app/report"
	"huso/internal/i18n"
)

// Status says how far a study has come.
type Status string

// The statuses. A row that has not been read has none.
const (
	NotStarted    Status = "not_started"
	Detected      Status = "detected"
	InProgress    Status = "in_progress"
	Reviewed      Status = "reviewed"
	Signed        Status = "signed"
	OpenElsewhere Status = "open_elsewhere"
	Unreadable    Status = "unreadable"
	// NoStudy is for a file that turned out to be a scoring, or a later part of a night. It leaves the list.
	NoStudy Status = "no_study"
)

// Statuses lists those of studies, in the order of the work.
var Statuses = []Status{NotStarted, Detected, InProgress, Reviewed, Signed, OpenElsewhere, Unreadable}

var statusNames = map[Status]string{
	NotStarted: i18n.Later("not started"), Detected: i18n.Later("detected"), InProgress: i18n.Later("in progress"),
	Reviewed: i18n.Later("reviewed"), Signed: i18n.Later("signed"), OpenElsewhere: i18n.Later("open elsewhere"),
	Unreadable: i18n.Later("cannot be read"),
}

// Name returns the status as a person reads it.
func (s Status) Name() string { return i18n.T(statusNames[s]) }

// Row is one study of the list.
type Row struct {
	Recording string   `json:"recording"` // within the folder
	Date      string   `json:"date"`
	Kind      app.Kind `json:"kind"`
	Seconds   float64  `json:"duration_s"`
	Status    Status   `json:"status"`
	// Passes has those that the study allows, by ID.
	Passes  map[string]app.Progress `json:"passes"`
	Scorers []string                `json:"scorers"`
	// Index is the AHI, or a home test's REI, with every unreviewed candidate counted. It is nil until breathing is scored.
	Index   *float64 `json:"ahi"`
	Checks  []string `json:"checks"`
	Problem string   `json:"problem,omitempty"`
}

// Rows returns the list at once. A study that has changed since it was last read has only its name; Fill reads those.
func (f *Folder) Rows() (rows []Row) {
	for _, name := range f.Names() {
		if row := f.remembered(name); row.Status != NoStudy {
			rows = append(rows, row)
		}
	}
	return rows
}

// Fill reads the rows that have no status, and tells each, from any goroutine, as it comes.
func (f *Folder) Fill(ctx context.Context, rows []Row, tell func(Row)) error {
	var names []string
	for _, row := range rows {
		if row.Status == "" {
			names = append(names, row.Recording)
		}
	}
	if len(names) > 0 {
		defer f.storeCache()
	}
	_, err := each(ctx, names, func(ctx context.Context, name string) (Row, error) {
		row := f.Read(ctx, name)
		if ctx.Err() == nil {
			tell(row)
		}
		return row, nil
	})
	return err
}

// List is Rows with every row read.
func (f *Folder) List(ctx context.Context) ([]Row, error) {
	rows := append([]Row{}, f.Rows()...)
	var mu sync.Mutex
	read := map[string]Row{}
	err := f.Fill(ctx, rows, func(row Row) {
		mu.Lock()
		defer mu.Unlock()
		read[row.Recording] = row
	})
	for i, row := range rows {
		if row.Status == "" {
			rows[i] = read[row.Recording]
		}
	}
	return slices.DeleteFunc(rows, func(row Row) bool { return row.Status == NoStudy }), err
}

// Read looks at one study as it is now.
func (f *Folder) Read(ctx context.Context, name string) Row {
	row := Row{Recording: name, Passes: map[string]app.Progress{}, Scorers: []string{}, Checks: []string{}}
	kept := entry{Stamp: f.stampOf(name)} // taken first, so that a change meanwhile outdates the row
	study, err := f.read(name)
	if err == nil {
		defer study.Close()
		kept.noteScoringFile(study)
		err = f.describe(ctx, study, &row)
	}
	switch {
	case errors.Is(err, errNoStudy):
		row.Status = NoStudy
	case errors.Is(err, store.ErrBusy):
		row.Status = OpenElsewhere
		return row
	case err != nil: // not remembered: a permission or a share may come back
		row.Status, row.Problem = Unreadable, f.why(err)
		return row
	}
	kept.Row = row
	f.remember(kept)
	return kept.now()
}

func (f *Folder) describe(ctx context.Context, study *app.Study, row *Row) (err error) {
	defer analysis.Recover(&err)
	row.Scorers = append(row.Scorers, study.Workers()...)
	if len(row.Scorers) > 0 && (f.Scorings.Scorer != "" || !slices.Contains(row.Scorers, study.Scoring.Scorer) && !study.Locked()) {
		// Somebody's work is more to the point than an empty sheet.
		order := strings.Join(append([]string{f.Scorings.Scorer}, row.Scorers...), ",")
		if _, err := study.Gather(app.Beside{}, formats.Options{Scorer: order}); err != nil {
			return err
		}
	}
	r := study.Recording
	row.Kind, row.Seconds = study.Protocol().Kind, r.Duration.Seconds()
	if !r.Start.IsZero() {
		row.Date = r.Start.Format(time.DateOnly)
	}
	finished := true
	for _, p := range app.Passes {
		if study.Allows(p) {
			row.Passes[p.ID] = study.Progress(p)
			finished = finished && (study.Skips(p) || !study.HasWork(p, row.Passes[p.ID]))
		}
	}
	switch signature := study.Signature(); {
	case signature != nil && !signature.Changed:
		row.Status = Signed
	case len(row.Scorers) > 0 && finished:
		row.Status = Reviewed
	case len(row.Scorers) > 0:
		row.Status = InProgress
	case study.Scoring.Len() > 0:
		row.Status = Detected
	default:
		row.Status = NotStarted
		return nil
	}
	summary, err := summaryOf(ctx, study)
	if err != nil {
		return err
	}
	if index := mainIndex(summary); index.Known() {
		row.Index = new(math.Round(1000*float64(index)) / 1000)
	}
	for _, c := range summary.Checks {
		row.Checks = append(row.Checks, c.Text)
	}
	return nil
}

func mainIndex(s report.Summary) app.Figure {
	if s.Breathing.REI.Known() {
		return s.Breathing.REI
	}
	return s.Breathing.AHI
}

func summaryOf(ctx context.Context, study *app.Study) (report.Summary, error) {
	request := report.Request{Scoring: study.Snapshot(annotations.Filter{Rejected: true}), Source: report.SourceOf(study.Channels())}
	made, err := report.Assemble(ctx, request)
	return made.Summary, err
}
