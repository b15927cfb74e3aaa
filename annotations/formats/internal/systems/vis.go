package systems

import (
	"cmp"
	"strconv"
	"strings"

	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/tabular"
	"huso/internal/problem"
	"huso/internal/table"
)

// A .vis file, which ScoringHero reads, has an offset and then a row for each change: an epoch's number, its stage, and perhaps a remark.
var visStages = map[string]string{"0": "W", "1": "N1", "2": "N2", "3": "N3", "4": "N3", "r": "R", "m": "MT"}

const visEnd = "e"

func IsVis(rows []table.Row, named bool) bool {
	if len(rows) < 2 || !table.IsNumber(rows[0].Cells[0]) || rows[0].Cell(1) != "" || rows[1].Cell(1) == "" {
		return false
	}
	return named || rows[len(rows)-1].Cell(1) == visEnd
}

func ReadVis(rows []table.Row) (*draft.Draft, error) {
	d := &draft.Draft{File: draft.File{Format: "vis", Account: draft.Account{Untimed: true}}, Epoch: draft.ShortEpoch}
	if offset, _ := table.Point.Number(rows[0].Cells[0]); offset != 0 {
		d.Warn(
			problem.GiveOffset.Newf(
				"line %d gives the first epoch an offset of %g in no stated unit, which is not applied",
				rows[0].Line,
				offset,
			),
		)
	}
	for _, row := range rows[1:] {
		number, err := strconv.Atoi(row.Cells[0])
		onset, rangeErr := draft.Seconds(float64(number-1) * draft.ShortEpoch.Seconds())
		if err != nil || rangeErr != nil || onset < 0 {
			return nil, row.Errorf("%q is not the number of an epoch", table.Excerpt(row.Cells[0]))
		}
		code := strings.ToLower(row.Cell(1))
		label := cmp.Or(visStages[code], code)
		if last := len(d.Entries) - 1; last >= 0 {
			before := &d.Entries[last]
			before.Duration = onset - before.Onset
			if before.Duration <= 0 {
				return nil, tabular.EndsBeforeItStarts(row, before.Duration)
			}
			if code == visEnd {
				label = string(before.Type)
			}
		}
		d.AddAt(row.Line, onset, draft.ShortEpoch, label, "").StageColumn = true
	}
	return d, nil
}
