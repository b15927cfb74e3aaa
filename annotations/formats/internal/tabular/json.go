package tabular

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"huso/annotations/formats/internal/draft"
	"huso/internal/table"
)

// IsJSON is false of a DREAMS list, whose heading is in square brackets too.
func IsJSON(text string) bool {
	if !strings.HasPrefix(text, "[") {
		return strings.HasPrefix(text, "{")
	}
	inner := strings.TrimLeft(text[1:], " \t\n")
	return inner != "" && strings.IndexByte(`[{"-0123456789`, inner[0]) >= 0 && strings.HasSuffix(text, "]") || json.Valid([]byte(text))
}

var jsonEventsKey = draft.WholePattern(`events|annotations|marks|epochs|scoring`)

// ReadJSON reads ScoringHero's list of epochs and list of events, either alone, a plain list of stages, or an object that holds such lists.
func ReadJSON(text string, options draft.Options) (*draft.Draft, error) {
	lists, preamble, err := jsonLists([]byte(text))
	if err != nil {
		return nil, err
	}
	d := &draft.Draft{File: draft.File{Format: "JSON"}}
	for _, list := range lists {
		rows, err := jsonRows(list)
		if err != nil {
			return nil, err
		}
		part, err := readRows(table.Sheet{Rows: slices.Concat(preamble, rows)}, options)
		if err != nil {
			return nil, err
		}
		if len(d.Entries) > 0 && !d.Start.Equal(part.Start) {
			return nil, errors.New("its lists do not count from the same start")
		}
		part.Entries = slices.Insert(part.Entries, 0, d.Entries...)
		part.Warnings = append(d.Warnings, part.Warnings...)
		part.Account.Untimed = part.Account.Untimed && len(lists) == 1
		part.Format, part.Epoch, d = d.Format, cmp.Or(d.Epoch, part.Epoch), part
	}
	if len(d.Entries) == 0 {
		return nil, fmt.Errorf("%w: its JSON holds no list of stages, epochs or events", draft.ErrNotScoring)
	}
	return d, nil
}

// jsonLists returns the lists that are not empty, and an object's other fields as the lines above a table.
func jsonLists(data []byte) (lists [][]json.RawMessage, preamble []table.Row, _ error) {
	var fields map[string]json.RawMessage
	var err error
	switch {
	case data[0] == '{':
		err = json.Unmarshal(data, &fields)
	case bytes.HasPrefix(bytes.TrimSpace(data[1:]), []byte("[")) && json.Unmarshal(data, &lists) == nil:
	default:
		lists = make([][]json.RawMessage, 1)
		err = json.Unmarshal(data, &lists[0])
	}
	if err != nil {
		return nil, nil, fmt.Errorf("the JSON is damaged or cut off: %w", err)
	}
	for _, key := range slices.Sorted(maps.Keys(fields)) {
		var list []json.RawMessage
		wanted := namesStageColumn(key) || jsonEventsKey.MatchString(table.Fold(key))
		if wanted && json.Unmarshal(fields[key], &list) == nil {
			lists = append(lists, list)
			continue
		}
		if line := key + " " + jsonCell(fields[key]); statesEpoch.MatchString(line) || statesStart.MatchString(line) {
			preamble = append(preamble, table.Row{Cells: []string{"# " + line}})
		}
	}
	return slices.DeleteFunc(lists, func(list []json.RawMessage) bool { return len(list) == 0 }), preamble, nil
}

// jsonRows makes a table of a list. An item's number stands for its line.
func jsonRows(list []json.RawMessage) ([]table.Row, error) {
	if len(list) > draft.MaxMarks {
		return nil, draft.ErrTooManyMarks
	}
	var header []string
	rows := make([]table.Row, len(list))
	for i, item := range list {
		rows[i] = table.Row{Line: i + 1, Cells: []string{cmp.Or(jsonCell(item), "?")}}
		var fields map[string]json.RawMessage
		if item[0] == '[' {
			return nil, fmt.Errorf("%w: its JSON has lists within lists, where stages, epochs or events are expected", draft.ErrNotScoring)
		} else if item[0] != '{' || json.Unmarshal(item, &fields) != nil {
			continue
		}
		const mostFields = 64
		for _, key := range slices.Sorted(maps.Keys(fields)) {
			if len(header) < mostFields && key != "" && !slices.Contains(header, key) {
				header = append(header, key)
			}
		}
		rows[i].Cells = make([]string, max(1, len(header)))
		for k, key := range header {
			rows[i].Cells[k] = jsonCell(fields[key])
		}
	}
	if header == nil {
		return rows, nil
	}
	if _, isHeader := headerLayout(table.Row{Cells: header}); !isHeader {
		return nil, fmt.Errorf(
			"%w: its JSON has the fields %s, where a stage, or a start and a label, are expected",
			draft.ErrNotScoring,
			table.Excerpt(strings.Join(header, ", ")),
		)
	}
	return slices.Insert(rows, 0, table.Row{Cells: header}), nil
}

// jsonCell is empty for null, a list and an object.
func jsonCell(value json.RawMessage) string {
	switch {
	case len(value) == 0 || value[0] == '[' || value[0] == '{' || string(value) == "null":
		return ""
	case value[0] != '"':
		return string(value)
	case !bytes.ContainsRune(value, '\\'):
		return table.Trim(string(value[1 : len(value)-1]))
	}
	var text string
	_ = json.Unmarshal(value, &text) // the whole file is valid
	return table.Trim(text)
}
