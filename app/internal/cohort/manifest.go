package cohort

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"huso/internal/table"
)

// Row gives a row's cells by column name.
type Row struct {
	table.Row
	columns []string
	decimal table.Decimal
	folder  string
}

func (r Row) Text(column string) string {
	if cell := r.Cell(slices.Index(r.columns, column)); !table.Missing(cell) {
		return cell
	}
	return ""
}

// Path counts from the manifest's folder, or else from the working one.
func (r Row) Path(column string) string {
	path := r.Text(column)
	beside := filepath.Join(r.folder, strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) || !table.Exists(beside) && table.Exists(path) {
		return path
	}
	return beside
}

func (r Row) Number(column string, absent float64) (float64, error) {
	if r.Text(column) == "" {
		return absent, nil
	}
	value, err := r.decimal.Number(r.Text(column))
	if err != nil {
		return 0, fmt.Errorf("%s: %w", column, err)
	}
	return value, nil
}

var ErrForeignManifest = errors.New("it is not Unicode and is read as Windows-1252, so its names may be garbled: save it as UTF-8")

// ReadManifest also reports whether the text's code page is a guess.
func ReadManifest(path string) (_ []Row, guessed bool, _ error) {
	data, err := table.ReadFile(path, 16<<20)
	if err != nil {
		return nil, false, err
	}
	rows, err := parseManifest(path, data)
	return rows, !table.IsWorkbook(data) && !table.IsUnicode(data), err
}

func parseManifest(path string, data []byte) ([]Row, error) {
	sheets, err := table.Sheets(data, 100_000)
	if err != nil {
		return nil, err
	}
	var rows []Row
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
			r := Row{Row: row, columns: columns, folder: filepath.Dir(path)}
			for _, column := range []string{"rate", "from", "to", "offset"} {
				decimal.Observe(r.Text(column))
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
