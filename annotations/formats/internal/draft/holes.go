package draft

import (
	"strconv"
	"strings"

	"huso/internal/table"
)

// WithHoles gives a list without times a row of empty cells for each that the file leaves
// empty, so that later epochs keep their place. Empty rows before the first count only under a header.
func (d *Draft) WithHoles(rows []table.Row, columns int, underHeader bool) ([]table.Row, error) {
	holes := table.NewHoles(columns)
	for _, row := range rows[min(1, len(rows)):] {
		holes.Observe(row)
	}
	var filled []table.Row
	var lines []int
	for i, row := range rows {
		missing := holes.Before(row)
		if i == 0 && !underHeader {
			missing = row.Empty
			if row.Blank > 0 && holes.Before(row) > missing {
				d.Warnf("the blank lines before line %d are not counted as epochs: write ? for an unscored one", row.Line)
			}
		}
		if len(filled)+missing > MaxMarks {
			return nil, ErrTooManyMarks
		}
		for line := row.Line - missing; line < row.Line; line++ {
			filled = append(filled, table.Row{Line: line, Cells: []string{""}})
			lines = append(lines, line)
		}
		filled = append(filled, row)
	}
	if len(lines) > 0 {
		d.Warnf("empty rows are read as unscored epochs, %d in all, at line %s", len(lines), someLines(lines))
	}
	return filled, nil
}

// someLines words the first few of some line numbers.
func someLines(lines []int) string {
	const most = 5
	var words []string
	for _, line := range lines[:min(len(lines), most)] {
		words = append(words, strconv.Itoa(line))
	}
	if len(lines) > most {
		words = append(words, "…")
	}
	return strings.Join(words, ", ")
}
