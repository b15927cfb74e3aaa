package formats

import (
	"cmp"
	"strings"

	"huso/internal/clock"
	"huso/internal/table"
)

// readRemLogic reads RemLogic's XML export, in which stages are events like any other.
func readRemLogic(root *element) (*draft, error) {
	d := &draft{File: File{Format: "RemLogic XML"}}
	var stamps []clock.Stamp
	events := root.all("events", "event")
	d.entries = make([]entry, 0, len(events))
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
			return nil, notATime(row, from)
		case !stopOK || !lastOK:
			return nil, notATime(row, to)
		case last.Before(first):
			return nil, endsBeforeItStarts(row, last.Sub(first))
		}
		e := d.addAt(event.line, 0, last.Sub(first), event.value("type"), event.value("location"))
		parameters := map[string]string{}
		for _, p := range event.all("parameters", "parameter") {
			parameters[strings.ToLower(p.value("key"))] = p.value("value")
		}
		if fall := parameters["fall"]; fall != "" {
			e.readOxygen(fall, parameters["end"], "")
		}
		stamps = append(stamps, start)
	}
	return d, d.placeEntries(stamps)
}
