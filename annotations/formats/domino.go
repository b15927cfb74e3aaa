package formats

import (
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/internal/table"
)

func isDomino(text string) bool {
	head := strings.ToLower(text[:min(len(text), 600)])
	return strings.Contains(head, "signal id:") && strings.Contains(head, "start time:")
}

// readDomino reads a Somnomedics export: "time; stage" rows, or "start-end; seconds; event; stage" ones.
// The heading's date order need not be the rows', so only its time of day is used.
func readDomino(text string) (*draft, error) {
	rows, err := table.Split(text, ';', MaxMarks)
	if err != nil {
		return nil, err
	}
	d, epoch := &draft{File: File{Format: "Domino"}}, annotations.DefaultEpoch
	var began stamp
	var stamps []stamp
	for _, row := range rows {
		if key, value, _ := strings.Cut(row.Cells[0], ":"); row.Cell(1) == "" && stamps == nil {
			if value = strings.TrimSpace(value); strings.EqualFold(key, "Start Time") {
				began, _ = parseStamp(value)
			} else if rate, err := typedSeconds(strings.TrimSuffix(value, " s")); strings.EqualFold(key, "Rate") && err == nil && rate > 0 {
				epoch = rate
			}
			continue
		}
		from, to, isEvent := strings.Cut(row.Cells[0], "-")
		start, startOK := parseStamp(strings.TrimSpace(from))
		end, endOK := parseStamp(strings.TrimSpace(to))
		if !startOK || isEvent && !endOK || stamps != nil && start.dated != stamps[0].dated {
			return nil, notATime(row, row.Cells[0])
		}
		if stamps = append(stamps, start); !isEvent {
			d.add(0, epoch, row.Cell(1), "").stageColumn = true
		} else if row.Cell(2) == "" {
			return nil, row.Errorf("the event has no name")
		} else {
			d.add(0, (end.ofDay-start.ofDay+day)%day, row.Cell(2), "")
		}
	}
	if len(stamps) == 0 {
		return d, nil
	}
	onsets, err := d.placeStamps(stamps)
	if err != nil {
		return nil, err
	}
	lead := time.Duration(0)
	if began.dated {
		lead = (stamps[slices.Index(onsets, 0)].ofDay - began.ofDay + day) % day
		d.shiftStart(-lead)
	}
	for i := range d.entries {
		d.entries[i].Onset = onsets[i] + lead
	}
	return d, nil
}
