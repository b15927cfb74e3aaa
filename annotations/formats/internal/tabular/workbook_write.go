package tabular

import (
	"io"
	"math"

	"github.com/xuri/excelize/v2"

	"huso/annotations/formats/internal/draft"
	"huso/internal/table"
)

// WriteWorkbook stores text as string cells, which a spreadsheet never runs.
func WriteWorkbook(w io.Writer, file draft.File) error {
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
