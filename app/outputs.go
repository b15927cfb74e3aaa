package app

import (
	"io"
	"path/filepath"
	"slices"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/internal/output"
	"huso/internal/table"
)

// RefuseRecording returns an error if path is a recording, or anything else but an earlier export.
func RefuseRecording(path string) error {
	for _, kind := range []output.Kind{output.Report, output.Model, output.History, output.Demo} {
		if output.Check(path, kind, nil) == nil {
			return nil
		}
	}
	if !table.Exists(path) {
		return nil
	}
	return output.Check(path, output.Scoring, nil)
}

// Inputs lists the files that no export may replace: the recording, its scoring file,
// the scorings that were imported, and the models in use.
func (s *Study) Inputs() []string {
	inputs := slices.Concat(s.Recording.Files, s.imported, s.Prefs.ModelsInUse(), []string{s.scoringFile})
	for _, scoring := range s.scorings {
		for _, entry := range scoring.Log() {
			if entry.Action == annotations.ActImport { // the history keeps only the name
				inputs = append(inputs, filepath.Join(filepath.Dir(s.Recording.Path), entry.Detail))
			}
		}
	}
	return inputs
}

// Export writes a scoring in the format that the path's extension picks, and returns what that format could not hold.
func Export(path string, file formats.File, inputs []string) (losses []string, err error) {
	format, err := formats.ForPath(path)
	if err != nil {
		return nil, err
	}
	return format.Losses(file), output.Write(path, output.Scoring, inputs, func(w io.Writer) error { return format.Write(w, file) })
}
