package systems

import (
	"cmp"
	"strings"

	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/tabular"
	"huso/internal/clock"
	"huso/internal/table"
)

// readRemLogic reads RemLogic's XML export, in which stages are events like any other.
func readRemLogic(root *element) (*draft.Draft, error) {
	d := &draft.Draft{File: draft.File{Format: "RemLogic XML"}}
	var stamps []clock.Stamp
	events := root.all("events", "event")
	d.Entries = make([]draft.Entry, 0, len(events))
	for _, event := range events {
		from := event.value("starttime")
		to := cmp.Or(event.value("stoptime"), event.value("starttime"))
		start, startOK := clock.Parse(from)
		stop, stopOK := clock.Parse(to)
		first, firstOK := start.At(true)
		last, lastOK := stop.At(true)
		row := table.Row{Line: event.line}
		switch {
		case !startOK || !firstOK:
			return nil, draft.NotATime(row, from)
		case !stopOK || !lastOK:
			return nil, draft.NotATime(row, to)
		case last.Before(first):
			return nil, tabular.EndsBeforeItStarts(row, last.Sub(first))
		}
		e := d.AddAt(event.line, 0, last.Sub(first), event.value("type"), event.value("location"))
		parameters := map[string]string{}
		for _, p := range event.all("parameters", "parameter") {
			parameters[strings.ToLower(p.value("key"))] = p.value("value")
		}
		if fall := parameters["fall"]; fall != "" {
			tabular.ReadOxygen(e, fall, parameters["end"], "")
		}
		stamps = append(stamps, start)
	}
	return d, d.PlaceEntries(stamps)
}
