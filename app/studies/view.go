package studies

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"huso/app"
	"huso/internal/i18n"
	"huso/internal/table"
)

// Column is one of the list's.
type Column struct {
	Title string  // translatable
	Width float32 // its share
	Cell  func(Row) string
	// rank orders the rows where the cell's text would not.
	rank func(Row) float64
}

// Columns lists them in order.
var Columns = slices.Concat(
	[]Column{
		{i18n.Later("Study"), 3, func(r Row) string { return r.Recording }, nil},
		{i18n.Later("Date"), 1.2, func(r Row) string { return r.Date }, nil},
		{i18n.Later("Kind"), 1.2, func(r Row) string { return r.Kind.Name() }, nil},
		{i18n.Later("Length"), 1, lengthCell, func(r Row) float64 { return r.Seconds }},
	},
	passColumns(),
	[]Column{
		{
			i18n.Later("Status"),
			1.7,
			func(r Row) string { return r.Status.Name() },
			func(r Row) float64 { return float64(slices.Index(Statuses, r.Status)) },
		},
		{i18n.Later("AHI, REI"), 1, indexCell, func(r Row) float64 { return *cmp.Or(r.Index, new(-1.0)) }},
		{i18n.Later("Checks"), 1, checksCell, func(r Row) float64 { return float64(len(r.Checks)) }},
	},
)

func lengthCell(r Row) string {
	if r.Seconds == 0 {
		return ""
	}
	minutes := int(math.Round(r.Seconds / 60))
	return fmt.Sprintf("%d:%02d", minutes/60, minutes%60)
}

func indexCell(r Row) string {
	if r.Index == nil {
		return ""
	}
	return fmt.Sprintf("%.1f", *r.Index)
}

func checksCell(r Row) string {
	if len(r.Checks) == 0 {
		return ""
	}
	return strconv.Itoa(len(r.Checks))
}

func passColumns() (columns []Column) {
	for _, p := range app.Passes {
		cell := func(r Row) string {
			switch progress, allowed := r.Passes[p.ID]; {
			case !allowed:
				return ""
			case progress.All == 0:
				return "–"
			case progress.Done == progress.All:
				return i18n.T("done")
			default:
				return fmt.Sprintf("%d/%d", progress.Done, progress.All)
			}
		}
		left := func(r Row) float64 { return float64(r.Passes[p.ID].All - r.Passes[p.ID].Done) }
		columns = append(columns, Column{p.Title, 1.2, cell, left})
	}
	return columns
}

// View says which rows are shown, and in what order. Its zero value shows all, by name.
type View struct {
	Search     string
	Status     Status // empty for any
	Column     int
	Descending bool
}

// Of returns the rows in which every word of the search is found.
func (v View) Of(rows []Row) []Row {
	words := strings.Fields(table.Fold(v.Search))
	shown := slices.DeleteFunc(slices.Clone(rows), func(r Row) bool {
		if len(words) > 0 {
			text := table.Fold(strings.Join(append([]string{r.Recording, r.Date, r.Kind.Name(), r.Status.Name()}, r.Scorers...), " "))
			if slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) }) {
				return true
			}
		}
		return v.Status != "" && r.Status != v.Status
	})
	column := Columns[v.Column]
	slices.SortStableFunc(shown, func(a, b Row) int {
		if v.Descending {
			a, b = b, a
		}
		if column.rank != nil {
			return cmp.Compare(column.rank(a), column.rank(b))
		}
		return cmp.Compare(column.Cell(a), column.Cell(b))
	})
	return shown
}
