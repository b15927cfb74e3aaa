package formats

import (
	"io"
	"math"

	"github.com/xuri/excelize/v2"

	"huso/internal/table"
)

// readSheets reads a table; among a workbook's sheets, those that hold a scoring are a choice.
func readSheets(sheets []table.Sheet, options Options) (*draft, error) {
	if len(sheets) == 1 {
		return readRows(sheets[0].Rows, options)
	}
	var names []string
	var scorings []table.Sheet
	for _, sheet := range sheets {
		if laterHeader(sheet.Rows) {
			names, scorings = append(names, sheet.Name), append(scorings, sheet)
		}
	}
	if len(scorings) < 2 {
		return readRows(append(scorings, sheets[0])[0].Rows, options)
	}
	i, err := choose(names, options.Scorer)
	if err != nil {
		return nil, err
	}
	return readRows(scorings[i].Rows, options)
}

// writeWorkbook stores text as string cells, which a spreadsheet never runs.
func writeWorkbook(w io.Writer, file File) error {
	book := excelize.NewFile()
	defer func() { _ = book.Close() }()
	sheet, err := book.NewStreamWriter("Sheet1")
	columns := columnsFor(file)
	for i := -1; i < len(file.Marks) && err == nil; i++ {
		row := make([]any, len(columns))
		for k, c := range columns {
			if i < 0 {
				row[k] = c.name
			} else if c.text != nil {
				row[k] = c.text(file.Marks[i])
				if text := c.text(file.Marks[i]); table.Unguard(text) != text { // or its own apostrophe would be lost on import
					row[k] = table.Guard(text)
				}
			} else if number, steps := c.number(file.Marks[i]), math.Pow10(c.decimals); number.Known {
				row[k] = math.Round(number.Value*steps) / steps
			}
		}
		first, _ := excelize.CoordinatesToCellName(1, i+2) // past the last row, SetRow refuses
		err = sheet.SetRow(first, row)
	}
	if err == nil {
		err = sheet.Flush()
	}
	if err != nil {
		return err
	}
	return book.Write(w)
}
