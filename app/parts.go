package app

import (
	"fmt"
	"path/filepath"

	"huso/app/internal/scoringfile"
	"huso/internal/table"
	"huso/recording"
)

// openNight opens a recording, and with it the other parts of its night. A later part that was scored
// by itself opens by itself, since its marks count from its own first sample.
func openNight(path string, options *Options) (*recording.Recording, error) {
	r, err := OpenSignalsOrBeats(path, options.Recording, options.BeatsWillDo)
	if err != nil || len(r.Parts()) == 0 {
		return r, err
	}
	for _, part := range r.Parts()[1:] {
		if !hasScoringFile(part, options) {
			continue
		}
		if table.SameFile(part, path) {
			_ = r.Close() // only ever read
			options.Recording.Alone = true
			return OpenRecording(path, options.Recording)
		}
		r.Warnings = append(
			r.Warnings,
			fmt.Sprintf("%s has a scoring file of its own, which is not used: open that part to see it", filepath.Base(part)),
		)
	}
	return r, nil
}

func hasScoringFile(part string, options *Options) bool {
	r, err := recording.Open(part, recording.Options{Alone: true})
	if err != nil {
		return false
	}
	defer r.Close()
	s := Study{Recording: r, Prefs: options.Prefs}
	r.Path, _ = filepath.Abs(part) // it has just been opened
	if s.identity, err = scoringfile.IdentityOf(r); err != nil {
		return false
	}
	return scoringfile.Find(s.identity, s.places()).Exists
}
