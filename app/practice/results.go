package practice

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/app/internal/output"
	"huso/internal/table"
)

var columns = []string{"student", "when", "night", "pass", "questions", "right", "agreement", "confusions"}

func isText(column string) bool { return !slices.Contains(columns[4:7], column) }

// Save adds the round's result to a student's table.
func (r *Round) Save(path, student, night string, at time.Time) error {
	rows, err := readResults(path)
	if err != nil && table.Exists(path) {
		return err
	}
	rows = append(rows, []string{
		table.Guard(student), at.Format("2006-01-02 15:04"), table.Guard(night), r.Pass.ID, strconv.Itoa(r.Asked), strconv.Itoa(r.Right),
		fmt.Sprintf("%.2f", float64(r.Right)/float64(max(1, r.Asked))), table.Guard(strings.Join(r.Confusions(), ", ")),
	})
	return Write(path, rows)
}

// Write stores results as CSV or as a workbook.
func Write(path string, rows [][]string) error {
	return output.WriteTable(path, output.Practice, slices.Insert(rows, 0, columns), isText)
}

func readResults(path string) (rows [][]string, _ error) {
	data, err := table.ReadFile(path, 16<<20)
	if err != nil {
		return nil, err
	}
	sheets, err := table.Sheets(data, 100_000)
	if err != nil || len(sheets[0].Rows) == 0 || !slices.Equal(sheets[0].Rows[0].Cells, columns) {
		return nil, fmt.Errorf("%s holds no results of practice", path)
	}
	for _, row := range sheets[0].Rows[1:] {
		cells := make([]string, len(columns))
		for i := range cells {
			cells[i] = table.Guard(table.Unguard(row.Cell(i)))
		}
		rows = append(rows, cells)
	}
	return rows, nil
}

// Gather joins students' tables, by student. A row that several hold counts once.
func Gather(paths []string) (all [][]string, _ error) {
	for _, path := range paths {
		rows, err := readResults(path)
		if err != nil {
			return nil, err
		}
		all = append(all, rows...)
	}
	slices.SortFunc(all, slices.Compare)
	return slices.CompactFunc(all, slices.Equal), nil
}
