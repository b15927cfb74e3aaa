package app

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/internal/table"
	"huso/recording"
)

// Decline stops a scoring beside the recording from being offered again.
func (s *Study) Decline(path string) {
	s.setSettings(map[string]string{declinedKey + filepath.Base(path): "true"})
}

// Declined reports whether a scoring has been imported or turned down.
func (s *Study) Declined(path string) bool { return s.settings[declinedKey+filepath.Base(path)] != "" }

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
