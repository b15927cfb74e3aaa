package app

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/internal/atomicfile"
	"huso/recording"
)

// ReadScoring loads a scoring and, if r is not nil, places it on that recording's clock.
func ReadScoring(path string, options formats.Options, r *recording.Recording) (formats.File, error) {
	file, err := formats.Read(path, options)
	if err != nil || r == nil {
		return file, err
	}
	// A recording's own notes count from its first sample, even if its start has been corrected.
	if slices.Contains(r.Files, path) {
		file.Start = r.Start
	}
	if err := file.Place(r.Start, r.Duration); err != nil {
		return file, fmt.Errorf("%s: %w", path, err)
	}
	file.Synthetic = file.Synthetic || r.Synthetic
	return file, nil
}

// Import adds a placed scoring to a scorer's marks, as one undo step.
func (s *Study) Import(path string, file formats.File, scorer string) (added, skipped int) {
	source := filepath.Base(path)
	marks := slices.Clone(file.Marks)
	for i, m := range marks {
		if m.State == annotations.Candidate {
			marks[i].Scorer = annotations.AutoScorer
		}
		// Not the file's name, which often holds the patient's.
		marks[i].Scorer = cmp.Or(marks[i].Scorer, "imported")
	}
	s.Decline(path)
	return s.ensureScorer(scorer).Import(source, marks)
}

// Snapshot returns the current scorer's marks that pass a filter, ready to export.
func (s *Study) Snapshot(filter annotations.Filter) formats.File {
	filter.MinConfidence = s.thresholds
	r := s.Recording
	return formats.File{Marks: filter.Apply(s.Scoring.All()), Start: r.Start, Duration: r.Duration, Synthetic: r.Synthetic}
}

// Inputs lists the files that no export may replace.
func (s *Study) Inputs() []string {
	return append(slices.Clone(s.Recording.Files), s.SaveStatus().Path)
}

// Export writes a scoring in the format that the path's extension picks, and returns what that format could not hold.
func Export(path string, file formats.File, inputs []string) (losses []string, err error) {
	format, err := formats.ForPath(path)
	if err != nil {
		return nil, err
	}
	if err := RefuseRecording(path); err != nil {
		return nil, err
	}
	return format.Losses(file), atomicfile.Write(path, inputs, func(w io.Writer) error { return format.Write(w, file) })
}
