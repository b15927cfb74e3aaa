package studies

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"huso/analysis/dsp/series"
	"huso/annotations/formats"
	"huso/app/figure"
	"huso/app/internal/output"
	"huso/app/report"
	"huso/internal/i18n"
	"huso/internal/table"
	"huso/viewer"
)

// Table has a row of figures for each study, as it was saved, in the columns of batch's table.
type Table struct {
	Columns []string
	Rows    [][]string
	// Failed words each row that has no figures.
	Failed []string
}

// Table counts every study. It runs no detector.
func (f *Folder) Table(ctx context.Context) (Table, error) {
	var listings listings
	all, err := each(ctx, f.Names(), func(ctx context.Context, name string) ([]string, error) {
		study, gathered, err := f.gathered(name, &listings)
		if err != nil {
			return nil, err
		}
		defer study.Close()
		var unknownCodes []string
		if codes := study.PositionCodes(); len(codes) > 0 && !study.Locked() && len(study.Positions()) == 0 {
			unknownCodes, _ = study.UsePositionCodes(ctx, codes) // without a sensor there is no position
		}
		summary, err := summaryOf(ctx, study)
		if err != nil {
			return nil, err
		}
		var sources []string
		for _, path := range gathered.Sources {
			sources = append(sources, filepath.Base(path))
		}
		warnings := slices.Concat(study.Recording.Warnings, gathered.Warnings, study.KeptWarnings(), unknownCodes, summary.Warnings())
		_, figures := summary.Flat()
		return append([]string{table.Guard(strings.Join(sources, "; ")), table.Guard(strings.Join(warnings, "; "))}, figures...), nil
	})
	figures, _ := report.Summarise(formats.File{}, report.Options{}).Flat()
	t := Table{Columns: append([]string{"recording", "status", "error", "scoring", "warnings"}, figures...)}
	for _, o := range all {
		row := append([]string{table.Guard(o.name), "ok", ""}, o.value...)
		if o.err != nil {
			row[1], row[2] = "failed", table.Guard(f.why(o.err))
			t.Failed = append(t.Failed, o.name+": "+f.why(o.err))
		}
		t.Rows = append(t.Rows, append(row, make([]string, len(t.Columns)-len(row))...))
	}
	return t, err
}

func isText(column string) bool {
	return strings.HasPrefix(column, "about.") ||
		slices.Contains([]string{"recording", "scoring", "scorers", "version", "power.channel"}, column)
}

// CheckTablePath tells, before the long work, whether a table can be written there.
func CheckTablePath(path string) error { return output.CheckTable(path, output.Cohort) }

// Save writes the table as CSV or as a workbook.
func (t Table) Save(path string) error {
	return output.WriteTable(path, output.Cohort, slices.Concat([][]string{t.Columns}, t.Rows), isText)
}

// leading are the columns that a person looks for first.
var leading = []string{
	"recording", "error", "scorers", "sleep.tst_min", "breathing.ahi", "breathing.rei", "oxygen.odi3", "arousals.index",
	"legs.plms_index", "spindles.density", "unreviewed", "checks",
}

// Filled returns the columns that hold anything and whose names have every word of a search, the main ones first.
func (t Table) Filled(search string) (columns []int) {
	words := strings.Fields(table.Fold(search))
	for i, name := range t.Columns {
		found := !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(table.Fold(name), word) })
		if i == 0 || found && slices.ContainsFunc(t.Rows, func(row []string) bool { return row[i] != "" }) {
			columns = append(columns, i)
		}
	}
	rank := func(column int) int {
		return (slices.Index(leading, t.Columns[column]) + len(leading) + 1) % (len(leading) + 1)
	}
	slices.SortStableFunc(columns, func(a, b int) int { return rank(a) - rank(b) })
	return columns
}

// Plot draws a column of numbers by study and as a histogram, and any other by how often each value comes.
func (t Table) Plot(column int) figure.Figure {
	name := t.Columns[column]
	points := figure.Series{Style: figure.Points, Colour: figure.Blue}
	counts := map[string]float64{}
	for i, row := range t.Rows {
		if value, err := table.Point.Number(row[column]); err == nil && !isText(name) {
			points.X, points.Y = append(points.X, float64(i+1)), append(points.Y, value)
		} else if row[column] != "" {
			counts[viewer.OneLine(table.Unguard(row[column]), 18)]++
		}
	}
	if len(points.Y) == 0 {
		names := slices.Sorted(maps.Keys(counts))
		bars := figure.Series{X: figure.Steps(len(names), 0, 1), Style: figure.Bars, Colour: figure.Blue}
		for _, value := range names {
			bars.Y = append(bars.Y, counts[value])
		}
		return figure.Figure{Panels: []figure.Panel{{Title: name, YLabel: i18n.T("Studies"), XNames: names, Series: []figure.Series{bars}}}}
	}
	low, high := series.Range(points.Y)
	if high == low {
		low, high = low-0.5, high+0.5
	}
	caption := i18n.Tf("%d of %d studies have it; median %.4g", len(points.Y), len(t.Rows), series.Median(points.Y))
	bins := max(5, int(math.Sqrt(float64(len(points.Y)))))
	return figure.Figure{Columns: 2, Panels: []figure.Panel{
		{Title: name, Caption: caption, XLabel: i18n.T("Row"), X: [2]float64{0, float64(len(t.Rows) + 1)}, Series: []figure.Series{points}},
		{XLabel: name, YLabel: i18n.T("Studies"), Series: []figure.Series{figure.Histogram("", points.Y, low, high, bins, figure.Blue)}},
	}}
}

// Agreement compares the scorers of each study that has several, for app.ExportAgreement. Of two, the earlier in the stated order is the reference.
func (f *Folder) Agreement(ctx context.Context) (rows [][]string, leftOut []string, _ error) {
	order := strings.Split(strings.ToLower(strings.ReplaceAll(f.Scorings.Scorer, ", ", ",")), ",")
	rank := func(name string) int {
		return (slices.Index(order, strings.ToLower(name)) + len(order) + 1) % (len(order) + 1)
	}
	all, err := each(ctx, f.Names(), func(_ context.Context, name string) ([][]string, error) {
		study, err := f.read(name)
		if err != nil {
			return nil, err
		}
		defer study.Close()
		scorers := study.Workers()
		slices.SortFunc(scorers, func(a, b string) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a, b)) })
		return study.AgreementRows(name, scorers), nil
	})
	for _, o := range all {
		if o.err != nil {
			leftOut = append(leftOut, fmt.Sprintf("%s is left out: %s", o.name, f.why(o.err)))
		}
		rows = append(rows, o.value...)
	}
	return rows, leftOut, err
}
