package summary

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"fyne.io/fyne/v2/test"

	"huso/app/report"
	"huso/ui/internal/look"
)

func TestATablesRowsStayOnOneLineAndNoCellIsLost(t *testing.T) {
	test.NewTempApp(t)
	table := report.Table{Rows: [][]string{{""}, {"Breathing events, /h"}}}
	for column := range 9 {
		table.Rows[0] = append(table.Rows[0], strconv.Itoa(column))
		table.Rows[1] = append(table.Rows[1], fmt.Sprint(column, "23.5"))
	}
	for width, blocks := range map[float32]int{60: 9, 300: 2, 900: 1} {
		lines := tableLines(table, width)
		var cells []string
		for _, l := range lines {
			if l.style != columnNames {
				cells = append(cells, l.values...)
			}
			if len(l.values) > 1 && look.SmallWidth(l.Name)+sum(l.widths) > width {
				t.Errorf("%v is wider than %g", l.values, width)
			}
		}
		if len(lines) != 2*blocks || !slices.Equal(cells, table.Rows[1][1:]) {
			t.Errorf("at %g, %d lines hold %v", width, len(lines), cells)
		}
	}
}
