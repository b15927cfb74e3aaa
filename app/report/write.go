package report

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"huso/annotations/formats"
	"huso/app/internal/output"
	"huso/internal/table"
	"huso/recording"
	"huso/viewer"
)

// CheckPath tells whether a file name picks a format.
func CheckPath(path string) error {
	if !slices.Contains([]string{".pdf", ".csv", ".json"}, strings.ToLower(filepath.Ext(path))) {
		return fmt.Errorf("the extension of %s picks no format: use .pdf, .csv or .json", path)
	}
	return nil
}

// Save writes the report in the format that the path's extension picks. r, which may be nil, supplies the SpO2.
func (s Study) Save(ctx context.Context, path string, r *recording.Recording, inputs []string) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	return output.Write(path, output.Report, inputs, func(w io.Writer) (err error) {
		switch strings.ToLower(filepath.Ext(path)) {
		case ".json":
			return json.NewEncoder(w).Encode(Summarise(s.Scoring, s.Options))
		case ".csv":
			names, values := Summarise(s.Scoring, s.Options).Flat()
			return table.Write(w, ',', slices.Values([][]string{names, values}))
		}
		if r != nil {
			if s.SpO2, err = viewer.Oximetry(ctx, r); err != nil {
				return err
			}
		}
		return s.WritePDF(w)
	})
}

// Flat returns the JSON fields as one row of a table, named by their path. An undefined figure is an empty cell.
func (s Summary) Flat() (names, values []string) {
	var walk func(path string, value json.RawMessage)
	walk = func(path string, value json.RawMessage) {
		var fields map[string]json.RawMessage
		var words []string
		if path == ".not_counted" { // one cell, since every night of a cohort has the same columns
			names, values = append(names, path[1:]), append(values, formats.ListCounts(s.NotCounted, len(s.NotCounted)))
			return
		}
		if value[0] == '{' && json.Unmarshal(value, &fields) == nil {
			for _, name := range slices.Sorted(maps.Keys(fields)) {
				walk(path+"."+name, fields[name])
			}
			return
		}
		cell := strings.Trim(string(value), `"[]`)
		if json.Unmarshal(value, &words) == nil { // null too
			cell = table.Guard(strings.Join(words, "; "))
		}
		names, values = append(names, path[1:]), append(values, cell)
	}
	text, _ := json.Marshal(s) // a summary always encodes
	walk("", text)
	return names, values
}
