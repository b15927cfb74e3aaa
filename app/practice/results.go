package practice

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/app/internal/output"
	"huso/internal/table"
)

var columns = []string{"student", "when", "night", "pass", "questions", "right", "agreement", "confusions"}

const whenColumn, passColumn, askedColumn = 1, 3, 4

func isText(column string) bool { return !slices.Contains(columns[askedColumn:askedColumn+3], column) }

// Save adds the round's result to a student's table.
func (r *Round) Save(path, student, night string, at time.Time) error {
	rows, err := resultsToAddTo(path)
	if err != nil {
		return err
	}
	rows = append(rows, slices.Concat(
		[]string{table.Guard(student), at.Format("2006-01-02 15:04"), table.Guard(night), r.Pass.ID},
		scoreCells(r.Asked, r.Right),
		[]string{table.Guard(strings.Join(r.Confusions(), ", "))},
	))
	return write(path, rows)
}

// resultsToAddTo returns those in a table that is about to be written again. It refuses one that holds anything else.
func resultsToAddTo(path string) ([][]string, error) {
	rows, onlyResults, err := readResults(path)
	if table.Exists(path) && !onlyResults {
		return nil, cmp.Or(err, fmt.Errorf("%s holds more than results of practice, and is left as it is: choose another name", path))
	}
	return rows, nil
}

func write(path string, rows [][]string) error {
	return output.WriteTable(path, output.Practice, slices.Insert(rows, 0, columns), isText)
}

// readResults finds the columns by name. It also tells whether the file holds nothing else.
func readResults(path string) (results [][]string, onlyResults bool, _ error) {
	data, err := table.ReadFile(path, 16<<20)
	if err != nil {
		return nil, false, err
	}
	sheets, err := table.Sheets(data, 100_000)
	if err != nil {
		return nil, false, fmt.Errorf("%s: %w", path, err)
	}
	rows := sheets[0].Rows
	header := slices.IndexFunc(rows, func(row table.Row) bool { return !slices.Contains(placesIn(row), -1) })
	if header < 0 {
		return nil, false, fmt.Errorf("%s holds no results of practice: they have the columns %s", path, strings.Join(columns, ", "))
	}
	places := placesIn(rows[header])
	for _, row := range rows[header+1:] {
		cells := make([]string, len(columns))
		for i, place := range places {
			cells[i] = table.Guard(table.Unguard(row.Cell(place)))
		}
		if cells[passColumn] == "" {
			if strings.ContainsAny(cells[whenColumn], "0123456789") {
				return nil, false, fmt.Errorf("%s: %w", path, row.Errorf("this round names no pass"))
			}
			continue // a row of totals or units
		}
		asked, askedErr := table.Point.Number(cells[askedColumn])
		right, rightErr := table.Point.Number(cells[askedColumn+1])
		if err := cmp.Or(askedErr, rightErr); err != nil {
			return nil, false, fmt.Errorf("%s: %w", path, row.Errorf("%v", err))
		}
		copy(cells[askedColumn:], scoreCells(int(asked), int(right)))
		results = append(results, cells)
	}
	return results, len(sheets) == 1 && len(results) == len(rows)-1 && len(rows[header].Cells) == len(columns), nil
}

// placesIn returns where a header has each column, or -1.
func placesIn(header table.Row) (places []int) {
	for _, name := range columns {
		places = append(places, slices.IndexFunc(header.Cells, func(cell string) bool { return strings.EqualFold(table.Trim(cell), name) }))
	}
	return places
}

func scoreCells(asked, right int) []string {
	return []string{strconv.Itoa(asked), strconv.Itoa(right), fmt.Sprintf("%.2f", float64(right)/float64(max(1, asked)))}
}

// Gather joins students' tables, by student. A row that several hold counts once.
func Gather(paths []string) (all [][]string, _ error) {
	for _, path := range paths {
		rows, _, err := readResults(path)
		if err != nil {
			return nil, err
		}
		all = append(all, rows...)
	}
	slices.SortFunc(all, slices.Compare)
	return slices.CompactFunc(all, slices.Equal), nil
}

// GatherInto adds them to the table of a class, as CSV or as a workbook.
func GatherInto(class string, paths []string) error {
	kept, err := resultsToAddTo(class)
	if err != nil {
		return err
	}
	if len(kept) > 0 {
		paths = append(slices.Clone(paths), class)
	}
	rows, err := Gather(paths)
	if err != nil {
		return err
	}
	return write(class, rows)
}
