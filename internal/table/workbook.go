package table

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

const (
	maxUnzipped = 256 << 20
	// MaxCells limits a workbook. The empty cells before a row's last count, since they take room too.
	MaxCells = 5_000_000
)

// Sheet is one sheet of a workbook, or a whole text table.
type Sheet struct {
	Name      string
	Rows      []Row
	Delimiter byte // of a text table
}

// IsWorkbook reports whether data is a zip archive, as an xlsx file is.
func IsWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// Sheets reads a workbook or a text table, with at most limit rows a sheet.
func Sheets(data []byte, limit int) ([]Sheet, error) {
	if !IsWorkbook(data) {
		text, err := Decode(data)
		if err != nil {
			return nil, err
		}
		delimiter := Delimiter(text)
		rows, err := Split(text, delimiter, limit)
		return []Sheet{{Rows: rows, Delimiter: delimiter}}, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		// Equal limits keep it all in memory, so that an interrupted command leaves no temporary file.
		UnzipSizeLimit: maxUnzipped, UnzipXMLSizeLimit: maxUnzipped,
		ShortDatePattern: "yyyy-mm-dd", LongTimePattern: "hh:mm:ss",
	})
	if err != nil {
		return nil, fmt.Errorf("not a readable xlsx workbook: %w", err)
	}
	defer func() { _ = book.Close() }()
	var sheets []Sheet
	cellsLeft := MaxCells
	for _, name := range book.GetSheetList() {
		rows, err := sheetRows(book, name, limit, &cellsLeft)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		sheets = append(sheets, Sheet{Name: name, Rows: rows})
	}
	if len(sheets) == 0 {
		return nil, errors.New("the workbook has no sheets")
	}
	return sheets, nil
}

// sheetRows reads each row twice: a number is wanted whole, not rounded as it is shown, but a date or time only makes sense as shown.
func sheetRows(book *excelize.File, name string, limit int, cellsLeft *int) (rows []Row, _ error) {
	shown, shownErr := book.Rows(name)
	stored, storedErr := book.Rows(name)
	if err := errors.Join(shownErr, storedErr); err != nil {
		return nil, err
	}
	defer func() { _, _ = shown.Close(), stored.Close() }()
	empty := 0
	for line := 1; shown.Next() && stored.Next(); line++ {
		cells, shownErr := shown.Columns()
		values, storedErr := stored.Columns(excelize.Options{RawCellValue: true})
		if err := errors.Join(shownErr, storedErr); err != nil {
			return nil, err
		}
		if line > limit || len(cells) > MaxColumns {
			return nil, fmt.Errorf("more than the limit of %d rows or %d columns", limit, MaxColumns)
		}
		*cellsLeft -= len(cells)
		if *cellsLeft < 0 {
			return nil, fmt.Errorf(
				"more than the limit of %d cells, empty ones included: row %d reaches column %d",
				MaxCells,
				line,
				len(cells),
			)
		}
		filled := false
		for i := range cells {
			const longestNumber = 40
			cells[i] = Trim(cells[i])
			filled = filled || cells[i] != ""
			if cells[i] != "" && i < len(values) && len(values[i]) <= longestNumber && IsNumber(values[i]) {
				cells[i] = storedNumber(cells[i], values[i])
			}
		}
		if !filled {
			empty++
			continue
		}
		rows = append(rows, Row{Line: line, Cells: cells, Empty: empty})
		empty = 0
	}
	return rows, nil
}

func storedNumber(shown, stored string) string {
	serial, _ := Point.Number(stored)
	if !strings.ContainsAny(shown, ":/") && strings.Count(shown, "-") < 2 || serial < 0 {
		return stored
	}
	t, _ := excelize.ExcelDateToTime(float64(int64(serial)), false) // a serial of 0 or more always converts
	t = t.Add(time.Duration(math.Round((serial-math.Floor(serial))*86400e3)) * time.Millisecond)
	switch {
	case serial < 2:
		return t.Format("15:04:05.000")
	case !strings.Contains(shown, ":"):
		return t.Format(time.DateOnly)
	}
	return t.Format("2006-01-02 15:04:05.000")
}
