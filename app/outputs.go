package app

import (
	"bytes"
	"cmp"
	"path/filepath"
	"slices"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app/internal/exports"
	"huso/app/internal/output"
	"huso/app/prefs"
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
// It never replaces a person's work.
func Export(path string, file formats.File, inputs []string) (losses []string, err error) {
	format, err := formats.ForPath(path)
	if err != nil {
		return nil, err
	}
	var content bytes.Buffer
	if err := cmp.Or(output.Check(path, output.Scoring, inputs), format.Write(&content, file)); err != nil {
		return nil, err
	}
	export := exports.Export{Path: path, Content: content.Bytes(), HoldsDecisions: store.Sheet{Marks: file.Marks}.HoldsDecisions()}
	journal := exports.Journal(filepath.Join(prefs.DataDir(), "exports"))
	if err := journal.Check(export); err != nil {
		return nil, err
	}
	if err := output.WriteBytes(path, output.Scoring, inputs, export.Content); err != nil {
		return nil, err
	}
	journal.Note(export)
	return format.Losses(file), nil
}
