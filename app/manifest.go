package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/detectors"
	"huso/internal/table"
	"huso/recording"
)

// Manifest is a table of scored recordings, open for reading.
type Manifest struct {
	Examples []detectors.Example
	Files    []string // all that it reads
	Warnings []string

	studies []*Study
}

// Close releases the recordings.
func (m *Manifest) Close() {
	for _, s := range m.studies {
		_ = s.Close() // only ever read
	}
}

// manifestRow gives a row's cells by column name.
type manifestRow struct {
	table.Row
	columns []string
	decimal table.Decimal
	folder  string
}

func (r manifestRow) text(column string) string {
	if cell := r.Cell(slices.Index(r.columns, column)); !table.Missing(cell) {
		return cell
	}
	return ""
}

// path counts from the manifest's folder, or else from the working one.
func (r manifestRow) path(column string) string {
	path := r.text(column)
	beside := filepath.Join(r.folder, strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) || !exists(beside) && exists(path) {
		return path
	}
	return beside
}

func (r manifestRow) number(column string, absent float64) (float64, error) {
	if r.text(column) == "" {
		return absent, nil
	}
	value, err := r.decimal.Number(r.text(column))
	if err != nil {
		return 0, fmt.Errorf("%s: %w", column, err)
	}
	return value, nil
}

// OpenManifest opens every row for a detector. The options serve rows that do not give their own.
func OpenManifest(path string, d *detectors.Detector, signals recording.Options, scorings formats.Options) (*Manifest, error) {
	m := &Manifest{Files: []string{path}}
	rows, foreign, err := manifestRows(path)
	if foreign {
		m.Warnings = append(m.Warnings, fmt.Sprintf("%s: %v", filepath.Base(path), errForeignManifest))
	}
	for i := 0; err == nil && i < len(rows); i++ {
		if err = m.add(rows[i], d, signals, scorings); err != nil {
			err = rows[i].Errorf("%w", err)
		}
	}
	if err != nil {
		m.Close()
		if foreign {
			err = fmt.Errorf("%w; %w", err, errForeignManifest)
		}
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

var errForeignManifest = errors.New("it is not Unicode and is read as Windows-1252, so its names may be garbled: save it as UTF-8")

// manifestRows also reports whether the text's code page is a guess.
func manifestRows(path string) (_ []manifestRow, guessed bool, _ error) {
	data, err := table.ReadFile(path, 16<<20)
	if err != nil {
		return nil, false, err
	}
	rows, err := parseManifest(path, data)
	return rows, !table.IsWorkbook(data) && !table.IsUnicode(data), err
}

func parseManifest(path string, data []byte) ([]manifestRow, error) {
	sheets, err := table.Sheets(data, 100_000)
	if err != nil {
		return nil, err
	}
	var rows []manifestRow
	var columns []string
	var decimal table.Decimal
	for _, row := range sheets[0].Rows {
		if columns == nil {
			for _, cell := range row.Cells {
				columns = append(columns, table.Fold(cell))
			}
			if !slices.Contains(columns, "recording") || !slices.Contains(columns, "scoring") || !slices.Contains(columns, "subject") {
				columns = nil
			}
		} else if !table.IsComment(row.Cells[0]) {
			if len(row.Cells) > len(columns) && row.Cells[len(columns)] != "" {
				return nil, row.Errorf("%d cells under a header of %d", len(row.Cells), len(columns))
			}
			r := manifestRow{Row: row, columns: columns, folder: filepath.Dir(path)}
			for _, column := range []string{"rate", "from", "to", "offset"} {
				decimal.Observe(r.text(column))
			}
			rows = append(rows, r)
		}
	}
	if len(rows) == 0 {
		return nil, errors.New("a manifest needs a header with the columns recording, scoring and subject, and a row for each night")
	}
	for i := range rows {
		rows[i].decimal = decimal
	}
	return rows, nil
}

func (m *Manifest) add(row manifestRow, d *detectors.Detector, signals recording.Options, scorings formats.Options) error {
	for _, column := range []string{"recording", "scoring", "subject"} {
		if row.text(column) == "" {
			return fmt.Errorf("the %s is missing", column)
		}
	}
	rate, rateErr := row.number("rate", signals.Rate)
	from, fromErr := row.number("from", 0)
	to, toErr := row.number("to", recording.MaxDuration.Seconds())
	offset, offsetErr := row.number("offset", scorings.Offset.Seconds())
	if err := cmp.Or(rateErr, fromErr, toErr, offsetErr); err != nil {
		return err
	}
	signals.Rate, scorings.Offset = rate, 0
	study, err := OpenFor(row.path("recording"), Options{Recording: signals, BeatsWillDo: d.TakesBeats}, row.path("scoring"))
	if err != nil {
		return err
	}
	r := study.Recording
	m.studies = append(m.studies, study)
	m.Files = append(m.Files, study.Inputs()...)
	m.Warnings = append(m.Warnings, study.warnings...)
	if from < 0 || to <= from || from >= r.Duration.Seconds() {
		return fmt.Errorf("from %g to %g s is not a stretch of a recording of %g s", from, to, r.Duration.Seconds())
	}
	scorings.StageCodes = cmp.Or(row.text("stage codes"), scorings.StageCodes)
	scorings.Scorer = cmp.Or(row.text("scorer"), scorings.Scorer)
	var marks []annotations.Mark
	for _, column := range []string{"scoring", "hypnogram"} {
		if row.text(column) != "" {
			if column == "hypnogram" || row.text("hypnogram") == "" {
				scorings.Offset = recording.Seconds(offset)
			}
			file, err := ReadScoring(row.path(column), scorings, r)
			if err != nil {
				return err
			}
			if column == "hypnogram" { // the stages are its alone, and nothing else is
				marks = slices.DeleteFunc(marks, func(mark annotations.Mark) bool { return mark.Type.IsStage() })
				file.Marks = annotations.OfTypes(file.Marks, annotations.StageTypes...)
			}
			m.Files = append(m.Files, row.path(column))
			marks = append(marks, file.Marks...)
			m.Warnings = append(m.Warnings, file.Warnings...)
		}
	}
	scored := recording.Span{Start: recording.Seconds(from), End: recording.Seconds(min(to, r.Duration.Seconds()))}
	truth := annotations.Starting(annotations.Filter{ReviewedOnly: true}.Apply(marks), scored) // a candidate is nobody's opinion
	request := detectors.Request{
		Channels: strings.FieldsFunc(row.text("channel"), func(r rune) bool { return r == ',' }),
		Grid:     annotations.NewHypnogram(truth).EpochSpan(0),
	}
	if !slices.Contains(d.Types, annotations.Artifact) {
		request.Marks = annotations.OfTypes(truth, annotations.Artifact)
	}
	groups, err := d.Signals(r, request.Channels)
	if err != nil {
		return err
	}
	if len(annotations.OfTypes(truth, d.Types...)) == 0 && !d.TakesBeats { // a night without apnea is as it should be
		m.Warnings = append(m.Warnings, fmt.Sprintf("line %d: the scoring holds no %s in the scored time", row.Line, d.Name))
	}
	for _, group := range groups {
		own := slices.DeleteFunc(slices.Clone(truth), func(mark annotations.Mark) bool {
			return len(groups) > 1 && !annotations.SameChannel(mark.Channel, group[0].Name)
		})
		in, err := d.Prepare(context.Background(), r, group, request)
		if err != nil {
			return err
		}
		m.Examples = append(
			m.Examples,
			detectors.Example{
				Input:   in,
				Source:  fmt.Sprint(r.Path, rate, row.text("channel"), group[0].Name),
				Subject: row.text("subject"),
				Truth:   own,
				Scored:  scored,
			},
		)
	}
	return nil
}
