package systems

import (
	"slices"
	"strings"
	"time"

	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/tabular"
	"huso/internal/table"
)

// IsStagesAndEnds recognises Visbrain's list of stages, each with the second at which it ends.
func IsStagesAndEnds(rows []table.Row) bool {
	return len(rows) > 0 && strings.EqualFold(rows[0].Cells[0], "*Duration_sec")
}

func ReadStagesAndEnds(rows []table.Row) (*draft.Draft, error) {
	d := &draft.Draft{File: draft.File{Format: "Visbrain"}}
	d.Duration, _ = tabular.TypedSeconds(rows[0].Cell(1)) // it is only compared with the recording's
	var start time.Duration
	for _, row := range rows {
		if strings.HasPrefix(row.Cells[0], "*") {
			continue
		}
		cells := slices.DeleteFunc(row.Cells, func(cell string) bool { return cell == "" })
		end, err := tabular.TypedSeconds(cells[len(cells)-1])
		if err != nil {
			return nil, row.Errorf("%w", err)
		}
		end = end.Round(time.Second)
		if end < start { // Visbrain's ends are off by a sample
			return nil, tabular.EndsBeforeItStarts(row, end-start)
		}
		d.AddAt(row.Line, start, end-start, strings.Join(cells[:len(cells)-1], " "), "").StageColumn = true
		start = end
	}
	return d, nil
}
