package systems

import (
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/tabular"
	"huso/internal/clock"
	"huso/internal/table"
)

func IsDomino(text string) bool {
	head := strings.ToLower(text[:min(len(text), 600)])
	return strings.Contains(head, "signal id:") && strings.Contains(head, "start time:")
}

// ReadDomino reads a Somnomedics export: "time; stage" rows, or "start-end; seconds; event; stage" ones.
// The heading's date order need not be the rows', so only its time of day is used.
func ReadDomino(text string) (*draft.Draft, error) {
	rows, err := table.Split(text, ';', draft.MaxMarks)
	if err != nil {
		return nil, err
	}
	d := &draft.Draft{File: draft.File{Format: "Domino"}}
	epoch := annotations.DefaultEpoch
	var began clock.Stamp
	var stamps []clock.Stamp
	inPercent := false
	for _, row := range rows {
		if key, value, _ := strings.Cut(row.Cells[0], ":"); row.Cell(1) == "" && stamps == nil {
			value = strings.TrimSpace(value)
			if strings.EqualFold(key, "Start Time") {
				began, _ = clock.Parse(value)
			} else if strings.EqualFold(key, "Unit") {
				inPercent = value == "%"
			} else if rate, err := tabular.TypedSeconds(strings.TrimSuffix(value, " s")); strings.EqualFold(key, "Rate") && err == nil && rate > 0 {
				epoch = rate
			}
			continue
		}
		from, to, isEvent := strings.Cut(row.Cells[0], "-")
		start, startOK := clock.Parse(strings.TrimSpace(from))
		end, endOK := clock.Parse(strings.TrimSpace(to))
		if !startOK || isEvent && !endOK || stamps != nil && start.Dated != stamps[0].Dated {
			return nil, draft.NotATime(row, row.Cells[0])
		}
		stamps = append(stamps, start)
		if !isEvent {
			d.AddAt(row.Line, 0, epoch, row.Cell(1), "").StageColumn = true
		} else if row.Cell(2) == "" {
			return nil, row.Errorf("the event has no name")
		} else {
			e := d.AddAt(row.Line, 0, (end.OfDay-start.OfDay+draft.Day)%draft.Day, row.Cell(2), "")
			if inPercent { // the second column is then the fall, and not the seconds
				tabular.ReadOxygen(e, row.Cell(1), "", "")
			}
		}
	}
	if len(stamps) == 0 {
		return d, nil
	}
	onsets, err := d.PlaceStamps(stamps)
	if err != nil {
		return nil, err
	}
	lead := time.Duration(0)
	if began.Dated {
		lead = (stamps[slices.Index(onsets, 0)].OfDay - began.OfDay + draft.Day) % draft.Day
		d.ShiftStart(-lead)
	}
	for i := range d.Entries {
		d.Entries[i].Onset = onsets[i] + lead
	}
	return d, nil
}
