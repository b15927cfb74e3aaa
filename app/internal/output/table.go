package output

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"huso/internal/table"
)

// CheckTable tells whether a path picks a format of table, and may be written.
func CheckTable(path string, kind Kind) error {
	if !slices.Contains([]string{".csv", ".xlsx"}, strings.ToLower(filepath.Ext(path))) {
		return fmt.Errorf("the extension of %s picks no format: use .csv or .xlsx", path)
	}
	return Check(path, kind, nil)
}

// WriteTable writes rows under their header as CSV or as a workbook. Text has been through table.Guard.
// isText names the columns in which even digits are text.
func WriteTable(path string, kind Kind, rows [][]string, isText func(column string) bool) error {
	if err := CheckTable(path, kind); err != nil {
		return err
	}
	return Write(path, kind, nil, func(w io.Writer) error {
		if strings.EqualFold(filepath.Ext(path), ".csv") {
			return table.Write(w, ',', slices.Values(rows))
		}
		return writeWorkbook(w, rows, isText)
	})
}

// writeWorkbook stores text as string cells, which a spreadsheet never runs.
func writeWorkbook(w io.Writer, rows [][]string, isText func(column string) bool) error {
	book := excelize.NewFile()
	defer func() { _ = book.Close() }()
	sheet, err := book.NewStreamWriter("Sheet1")
	for i := 0; i < len(rows) && err == nil; i++ {
		cells := make([]any, len(rows[i]))
		for k, text := range rows[i] {
			if number, err := table.Point.Number(text); err == nil && !isText(rows[0][k]) {
				cells[k] = number
			} else if text != "" {
				cells[k] = table.Unguard(text)
			}
		}
		first, _ := excelize.CoordinatesToCellName(1, i+1) // past the last row, SetRow refuses
		err = sheet.SetRow(first, cells)
	}
	if err == nil {
		err = sheet.Flush()
	}
	if err != nil {
		return err
	}
	return book.Write(w)
}
