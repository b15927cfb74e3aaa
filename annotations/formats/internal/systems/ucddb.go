package systems

import (
	"slices"
	"strings"

	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/tabular"
	"huso/internal/clock"
	"huso/internal/table"
)

// IsUCDDB recognises the breathing events of the St. Vincent's database, whose columns are lined up with spaces and may be empty.
func IsUCDDB(text string) bool {
	head := strings.ToLower(text[:min(len(text), 1000)])
	return strings.Contains(head, "respiratory event") && strings.Contains(head, "pb/cs")
}

// ReadUCDDB reads rows of: time, type, perhaps PB or CS, seconds, perhaps the lowest SpO2 and its fall, and + or − for snoring.
func ReadUCDDB(text string) (*draft.Draft, error) {
	rows, err := table.Split(strings.NewReplacer(";", " ", "\t", " ").Replace(text), table.Spaces, draft.MaxMarks)
	if err != nil {
		return nil, err
	}
	d := &draft.Draft{File: draft.File{Format: "UCDDB events"}}
	var stamps []clock.Stamp
	for _, row := range rows {
		start, timed := clock.Parse(row.Cells[0])
		if !timed && stamps == nil {
			continue
		} else if !timed || start.Dated {
			return nil, draft.NotATime(row, row.Cells[0])
		}
		at := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != row.Cells[0] && table.IsNumber(cell) })
		if at < 2 {
			return nil, row.Errorf("a type and a duration must follow the time")
		}
		length, err := tabular.TypedSeconds(row.Cells[at])
		if err != nil || length < 0 {
			return nil, row.Errorf("a type and a duration must follow the time")
		}
		label := row.Cells[1]
		if row.Cell(2) == "EVENT" {
			label += " EVENT"
		}
		e := d.AddAt(row.Line, 0, length, label, "")
		if table.IsNumber(row.Cell(at+1)) && table.IsNumber(row.Cell(at+2)) {
			tabular.ReadOxygen(e, row.Cell(at+2), row.Cell(at+1), "")
		}
		stamps = append(stamps, start)
	}
	return d, d.PlaceEntries(stamps)
}
