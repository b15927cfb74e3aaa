package formats

import (
	"slices"
	"strings"
	"time"

	"huso/internal/table"
)

// isStagesAndEnds recognises Visbrain's list of stages, each with the second at which it ends.
func isStagesAndEnds(rows []table.Row) bool {
	return len(rows) > 0 && strings.EqualFold(rows[0].Cells[0], "*Duration_sec")
}

func readStagesAndEnds(rows []table.Row) (*draft, error) {
	d := &draft{File: File{Format: "Visbrain"}}
	d.Duration, _ = typedSeconds(rows[0].Cell(1)) // it is only compared with the recording's
	var start time.Duration
	for _, row := range rows {
		if strings.HasPrefix(row.Cells[0], "*") {
			continue
		}
		cells := slices.DeleteFunc(row.Cells, func(cell string) bool { return cell == "" })
		end, err := typedSeconds(cells[len(cells)-1])
		if err != nil {
			return nil, row.Errorf("%w", err)
		}
		end = end.Round(time.Second)
		if end < start { // Visbrain's ends are off by a sample
			return nil, endsBeforeItStarts(row, end-start)
		}
		d.addAt(row.Line, start, end-start, strings.Join(cells[:len(cells)-1], " "), "").stageColumn = true
		start = end
	}
	return d, nil
}
