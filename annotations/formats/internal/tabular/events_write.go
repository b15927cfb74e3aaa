package tabular

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/internal/table"
)

const noValue = "n/a"

// eventColumn is one column of the events table. It is text or a number.
type eventColumn struct {
	name     string
	optional bool // written only when some mark has a value
	text     func(annotations.Mark) string
	number   func(annotations.Mark) annotations.Measure
	decimals int
}

var eventColumns = []eventColumn{
	{name: "onset", decimals: 3, number: func(m annotations.Mark) annotations.Measure { return annotations.Known(m.Onset.Seconds()) }},
	{
		name:     "duration",
		decimals: 3,
		number:   func(m annotations.Mark) annotations.Measure { return annotations.Known(m.Duration.Seconds()) },
	},
	{name: "trial_type", text: func(m annotations.Mark) string { return string(m.Type) }},
	{name: "channel", text: func(m annotations.Mark) string { return m.Channel }},
	{name: "state", text: func(m annotations.Mark) string { return string(m.State) }},
	{name: "confidence", decimals: 2, number: func(m annotations.Mark) annotations.Measure { return m.Confidence }},
	{name: "scorer", text: func(m annotations.Mark) string { return m.Scorer }},
	{name: "frequency_hz", optional: true, decimals: 2, number: func(m annotations.Mark) annotations.Measure { return m.Frequency }},
	{name: "amplitude", optional: true, decimals: 1, number: func(m annotations.Mark) annotations.Measure { return m.Amplitude }},
	{name: "note", optional: true, text: func(m annotations.Mark) string { return m.Note }},
	{name: "nadir", optional: true, decimals: 1, number: func(m annotations.Mark) annotations.Measure { return m.Nadir }},
	{name: "kind", optional: true, text: func(m annotations.Mark) string { return string(m.Kind) }},
	{name: "side", optional: true, text: func(m annotations.Mark) string { return string(m.Side) }},
	{name: "cause", optional: true, text: func(m annotations.Mark) string { return string(m.Cause) }},
	{name: "unjudged", optional: true, text: func(m annotations.Mark) string { return string(m.Unjudged) }},
	{name: "least_fall", optional: true, decimals: 1, number: func(m annotations.Mark) annotations.Measure {
		return annotations.Measure{Value: m.Origin.LeastFall, Known: m.Origin.LeastFall > 0}
	}},
	{name: "original_label", optional: true, text: func(m annotations.Mark) string { return m.Label }},
}

func contextColumns(context draft.Context) []eventColumn {
	of := context.Of
	truth := func(holds *bool) string {
		if holds == nil {
			return ""
		}
		return strconv.FormatBool(*holds)
	}
	stage := func(m annotations.Mark) string {
		return strings.TrimSuffix(of(m).Stage.String(), annotations.Unscored.String())
	}
	return []eventColumn{
		{name: "stage", optional: true, text: stage},
		{name: "periodic", optional: true, text: func(m annotations.Mark) string { return truth(of(m).Periodic) }},
		{name: "series", optional: true, number: func(m annotations.Mark) annotations.Measure { return of(m).Series }},
		{name: "interval_s", optional: true, decimals: 3, number: func(m annotations.Mark) annotations.Measure { return of(m).Interval }},
		{name: "phase_deg", optional: true, number: func(m annotations.Mark) annotations.Measure { return of(m).Phase }},
		{name: "in_slow_wave", optional: true, text: func(m annotations.Mark) string { return truth(of(m).InSlowWave) }},
	}
}

// columnsFor returns the columns that a scoring fills.
func columnsFor(file draft.File) []eventColumn {
	columns := slices.DeleteFunc(slices.Concat(eventColumns, contextColumns(file.Context)), func(c eventColumn) bool {
		return c.optional && !slices.ContainsFunc(file.Marks, func(m annotations.Mark) bool {
			return c.text != nil && c.text(m) != "" || c.number != nil && c.number(m).Known
		})
	})
	if file.Synthetic {
		columns = append(columns, eventColumn{name: "source", text: func(annotations.Mark) string { return draft.SyntheticWord }})
	}
	return columns
}

func (c eventColumn) cell(m annotations.Mark) string {
	if c.text != nil {
		return cmp.Or(table.Guard(c.text(m)), noValue)
	}
	if number := c.number(m); number.Known {
		return strconv.FormatFloat(number.Value, 'f', c.decimals, 64)
	}
	return noValue
}

func WriteEventsTSV(w io.Writer, file draft.File) error { return writeEvents(w, file, '\t') }

func WriteEventsCSV(w io.Writer, file draft.File) error { return writeEvents(w, file, ',') }

func writeEvents(w io.Writer, file draft.File, delimiter rune) error {
	columns := columnsFor(file)
	row := make([]string, len(columns))
	return table.Write(w, delimiter, func(yield func([]string) bool) {
		for i, c := range columns {
			row[i] = c.name
		}
		for k := 0; yield(row) && k < len(file.Marks); k++ {
			for i, c := range columns {
				row[i] = c.cell(file.Marks[k])
			}
		}
	})
}
