// Package app is an open study: a recording, its scorings and the jobs that run
// on them. The window and the commands both work through it.
package app

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"huso/annotations"
	"huso/annotations/store"
	"huso/app/prefs"
	"huso/recording"
)

// Study is used from one goroutine, the one that Options.Dispatch runs on.
type Study struct {
	Recording *recording.Recording
	Scoring   *annotations.Scoring // the current scorer's
	Prefs     *prefs.Preferences
	Jobs      *Jobs
	// OnMarks is called after any change to the marks that count; OnSaved when the save status may have changed.
	OnMarks, OnSaved func()

	scorings    []*annotations.Scoring
	settings    map[string]string
	thresholds  map[annotations.Type]float64
	fingerprint string
	base        recording.Options
	retired     []*recording.Recording // replaced by an override while a job may still read them
	dispatch    func(func())
	writer      *store.Writer
	problem     error // why there is no writer
	unsaved     bool  // a person has changed something while there was no writer
	relocated   bool
	plm         plmCache
}

// Options say how to open a study.
type Options struct {
	Recording recording.Options
	Scorer    string // empty for the user's usual name
	// Prefs may be nil to load them.
	Prefs *prefs.Preferences
	// Dispatch runs a function on the study's goroutine. It may be nil if no job is started.
	Dispatch func(func())
}

// Open opens a recording with its scoring file. Trouble with the scoring file
// is no error: the study opens, and SaveStatus says what is wrong.
func Open(path string, options Options) (*Study, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	r, err := OpenRecording(path, options.Recording)
	if err != nil {
		return nil, err
	}
	s := &Study{Recording: r, Prefs: options.Prefs, base: options.Recording, dispatch: options.Dispatch, OnMarks: func() {}, OnSaved: func() {}}
	if s.fingerprint, err = r.Fingerprint(); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), r.Close())
	}
	if s.Prefs == nil {
		s.Prefs, _ = prefs.Load() // the defaults serve
	}
	if s.dispatch == nil {
		s.dispatch = func(func()) {}
	}
	s.Jobs = newJobs(s.dispatch)
	doc := s.attach()
	s.settings = maps.Clone(doc.Settings)
	for _, sheet := range doc.Sheets {
		s.adopt(annotations.NewScoring(sheet.Scorer, sheet.Marks, sheet.Log))
	}
	scorer := cmp.Or(options.Scorer, s.Prefs.ScorerName())
	// A study that one person has worked on opens as theirs left it, whoever opens it.
	if last := s.settings[lastScorerKey]; options.Scorer == "" && last != "" && !slices.Contains(s.Scorers(), scorer) {
		scorer = last
	}
	s.SwitchScorer(scorer)
	if err := s.applyOverrides(s.Overrides()); err != nil {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the saved channel settings no longer fit: %v", err))
	}
	if r.Duration < s.Grid().Epoch {
		s.Recording.Warnings = append(s.Recording.Warnings, fmt.Sprintf("the recording lasts %.1f s, less than one epoch", r.Duration.Seconds()))
	}
	return s, nil
}

// Close stops the jobs and writes what is still queued. An error means that work is unsaved.
func (s *Study) Close() error {
	s.Jobs.close()
	var err error
	if s.writer != nil {
		err, s.writer = s.writer.Close(), nil
	}
	for _, r := range append(s.retired, s.Recording) {
		_ = r.Close() // only ever read
	}
	return err
}

func (s *Study) adopt(scoring *annotations.Scoring) {
	s.scorings = append(s.scorings, scoring)
	scoring.OnEntry = func(entry annotations.Entry) {
		s.unsaved = s.unsaved || s.writer == nil && entry.Action != annotations.ActDetect
		s.write(store.Update{Scorer: scoring.Scorer, Entry: &entry})
		s.OnMarks()
	}
}
