package app

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/internal/atomicfile"
	"huso/internal/table"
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

// Decline stops a scoring beside the recording from being offered again.
func (s *Study) Decline(path string) {
	s.setSettings(map[string]string{declinedKey + filepath.Base(path): "true"})
}

// Declined reports whether a scoring has been imported or turned down.
func (s *Study) Declined(path string) bool { return s.settings[declinedKey+filepath.Base(path)] != "" }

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

// RefuseRecording returns an error if path is an EDF with real signals: one slip in a file name must not cost a night.
func RefuseRecording(path string) error {
	if head, _, err := table.Head(path); err != nil || !recording.IsEDF(head) {
		return nil
	}
	r, err := recording.Open(path, recording.Options{})
	if err != nil {
		return nil
	}
	defer r.Close()
	if len(r.Channels) > 0 && !r.Synthetic {
		return fmt.Errorf("%s is a recording and is never written over: choose another name", path)
	}
	return nil
}

// Words that tell a recording from its scoring in a pair of file names.
var (
	recordingWords = []string{"psg", "apsg", "eeg", "sample", "signals", "raw", "rec"}
	notScorings    = []string{store.Extension, ".lock", ".json", ".pdf", ".png", ".svg", ".dat", ".hea", ".eeg", ".vhdr", ".vmrk", ".qrs", ".atr"}
)

// ScoringsBeside returns the files in a recording's folder whose names match
// its own and whose content is a scoring, or may be once a question is answered.
func ScoringsBeside(r *recording.Recording) []string {
	stemOf := func(name string) []string {
		return strings.Fields(table.Fold(strings.TrimSuffix(name, filepath.Ext(name))))
	}
	own := stemOf(filepath.Base(r.Path))
	if last := len(own) - 1; last > 0 && slices.Contains(recordingWords, own[last]) {
		own = own[:last]
	}
	entries, _ := os.ReadDir(filepath.Dir(r.Path)) // a folder that cannot be listed offers nothing
	var paths []string
	for _, entry := range entries {
		path := filepath.Join(filepath.Dir(r.Path), entry.Name())
		info, err := entry.Info()
		if err != nil || info.Size() > 32<<20 || slices.Contains(r.Files, path) ||
			slices.Contains(notScorings, strings.ToLower(filepath.Ext(path))) || !namesMatch(own, stemOf(entry.Name())) {
			continue
		}
		if file, err := formats.Read(path, formats.Options{}); err == nil && len(file.Marks) > 0 && !isSibling(path, r) || formats.IsQuestion(err) {
			paths = append(paths, path)
		}
	}
	return paths
}

// isSibling reports whether path is another full recording, whose notes are its own.
func isSibling(path string, r *recording.Recording) bool {
	other, err := recording.Open(path, recording.Options{})
	if err != nil {
		return false
	}
	defer other.Close()
	return len(other.Channels) >= len(r.Channels)
}

func namesMatch(own, other []string) bool {
	if len(own) == 0 || len(other) == 0 {
		return false
	}
	if strings.Contains(" "+strings.Join(other, " ")+" ", " "+strings.Join(own, " ")+" ") {
		return true
	}
	// Sleep-EDF pairs SC4001E0-PSG with SC4001EC-Hypnogram.
	a, b := own[0], other[0]
	return len(own) == 1 && len(a) == 8 && len(b) == 8 && a[:7] == b[:7] && slices.Contains(other, "hypnogram")
}

// HoldsScoring reports whether a recording has annotations of its own.
func HoldsScoring(r *recording.Recording) bool {
	notes, err := r.Annotations()
	return err == nil && len(notes) > 0
}
