package report

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"huso/annotations/formats"
	"huso/app/detectors"
	"huso/app/internal/output"
	"huso/internal/table"
	"huso/recording"
)

// Study is what a report is made from.
type Study struct {
	Title   string
	Scoring formats.File // already filtered
	Options Options
	SpO2    []float64 // evenly spread over the recording; drawn where Options has no signals
	Letter  bool      // US Letter paper, in place of A4
}

// CheckPath tells whether a file name picks a format.
func CheckPath(path string) error {
	if !slices.Contains([]string{".pdf", ".csv", ".json"}, strings.ToLower(filepath.Ext(path))) {
		return fmt.Errorf("the extension of %s picks no format: use .pdf, .csv or .json", path)
	}
	return nil
}

// Save writes the report in the format that the path's extension picks. r, which may be nil, supplies the signals if Options has none.
func (s Study) Save(ctx context.Context, path string, r *recording.Recording, inputs []string) (err error) {
	if err := CheckPath(path); err != nil {
		return err
	}
	if r != nil && s.Options.Signals == nil {
		if s.Options.Signals, err = Measure(ctx, detectors.NewNight(r)); err != nil {
			return err
		}
	}
	return output.Write(path, output.Report, inputs, func(w io.Writer) error {
		switch strings.ToLower(filepath.Ext(path)) {
		case ".json":
			return json.NewEncoder(w).Encode(Summarise(s.Scoring, s.Options))
		case ".csv":
			names, values := Summarise(s.Scoring, s.Options).Flat()
			return table.Write(w, ',', slices.Values([][]string{names, values}))
		}
		return s.WritePDF(w)
	})
}
