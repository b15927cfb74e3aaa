// Package app is an open study: a recording, its scorings and the jobs that run
// on them. The window and the commands both work through it.
package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"huso/annotations"
	"huso/annotations/store"
	"huso/app/detectors"
	"huso/app/internal/jobs"
	"huso/app/internal/scoringfile"
	"huso/app/prefs"
	"huso/internal/table"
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
	identity    scoringfile.Identity
	scoringFile string
	warnings    []string // about the scoring file and the corrections
	imported    []string // paths
	base        recording.Options
	retired     []*recording.Recording // replaced by an override while a job may still read them
	dispatch    func(func())
	writer      *store.Writer
	pending     *store.Update // the transaction that is being put together
	unstored    []string      // settings that wait for the next change
	problem     error         // why there is no writer
	unsaved     bool          // a person has changed something while there was no writer

	plm       plmCache
	positions positionCache
	proposals opinionCache

	recipe        Recipe
	night         *detectors.Night
	live          bool                         // jobs can hand their results back
	requests      map[string]detectors.Request // how each detector last ran, by name
	following     bool                         // breathing events are being brought up to date
	stopFollowing context.CancelFunc
}

// Options say how to open a study.
type Options struct {
	Recording recording.Options
	Scorer    string // empty for the user's usual name
	// Prefs may be nil to load them.
	Prefs *prefs.Preferences
	// Dispatch runs a function on the study's goroutine. It may be nil if no job is started.
	Dispatch func(func())
	// ReadOnly takes no lock and writes nothing. Changes stay in memory.
	ReadOnly bool
	// ScoringFile names the scoring file, in place of looking for it.
	ScoringFile string
	// BeatsWillDo lets a scoring that holds heartbeats stand in for the recording.
	BeatsWillDo bool
}

// Open is the one way to open a recording with its scoring file and its corrections. Trouble
// with the scoring file is no error: the study opens, and SaveStatus says what is wrong.
func Open(path string, options Options) (*Study, error) {
	if options.Prefs == nil {
		options.Prefs, _ = prefs.Load() // the defaults serve
	}
	r, err := openNight(path, &options)
	if err != nil {
		return nil, err
	}
	s := &Study{
		Recording: r,
		Prefs:     options.Prefs,
		base:      options.Recording,
		dispatch:  options.Dispatch,
		OnMarks:   func() {},
		OnSaved:   func() {},
	}
	if r.Path, err = filepath.Abs(r.Path); err == nil {
		s.identity, err = scoringfile.IdentityOf(r)
	}
	if err != nil {
		return nil, errors.Join(err, r.Close())
	}

	s.night = detectors.NewNight(r)
	s.requests = map[string]detectors.Request{}
	s.stopFollowing = func() {}
	s.live = s.dispatch != nil
	if !s.live {
		s.dispatch = func(func()) {}
	}
	s.Jobs = jobs.New(s.dispatch)
	doc := s.attach(options)
	s.settings = maps.Clone(doc.Settings)
	for _, sheet := range doc.Sheets {
		s.adopt(annotations.NewScoring(sheet.Scorer, sheet.Marks, sheet.Log))
	}
	s.SwitchScorer(cmp.Or(options.Scorer, s.usualScorer()))
	s.completeOldSeals(doc, setting[Overrides](s, overridesKey))
	s.applyCorrections(doc)
	s.noteLength(doc)
	s.readRecipe()
	s.proposeProtocol()
	if options.ScoringFile != "" && s.writer != nil {
		if err := s.rememberPlace(); err != nil {
			s.warnings = append(s.warnings, err.Error())
		}
	}
	if s.Recording.Duration < s.Grid().Epoch && !options.ReadOnly {
		s.warnings = append(s.warnings, fmt.Sprintf("the recording lasts %.1f s, less than one epoch", s.Recording.Duration.Seconds()))
	}
	s.Recording.Warnings = append(s.Recording.Warnings, s.warnings...)
	return s, nil
}

// OpenFor opens a study read-only, for the sake of its corrected recording, to go with some scorings.
// A scoring file among them is the one whose corrections apply. Trouble with any other is a warning.
func OpenFor(path string, options Options, scorings ...string) (*Study, error) {
	options.ReadOnly = true
	for _, scoring := range scorings {
		if head, _, _ := table.Head(scoring); store.Is(head) && options.ScoringFile == "" {
			options.ScoringFile = scoring
		}
	}
	s, err := Open(path, options)
	switch {
	case err != nil || s.problem == nil:
		return s, err
	case options.ScoringFile != "":
		return nil, errors.Join(s.problem, s.Close())
	}
	warning := fmt.Sprintf("no saved corrections are applied: %v", s.problem)
	s.warnings = append(s.warnings, warning)
	s.Recording.Warnings = append(s.Recording.Warnings, warning)
	return s, nil
}

// usualScorer is the user, if they have a sheet. A study that another has worked on or signed opens as they left it.
func (s *Study) usualScorer() string {
	user := s.Prefs.ScorerName()
	if own := s.ScoringOf(user); own == nil || !(store.Sheet{Marks: own.All()}).HoldsDecisions() {
		if i := slices.IndexFunc(s.Scorers(), s.isSigned); i >= 0 {
			return s.Scorers()[i]
		}
	}
	if last := s.settings[lastScorerKey]; last != "" && !slices.Contains(s.Scorers(), user) {
		return last
	}
	return user
}

// Close stops the jobs and writes what is still queued. An error means that work is unsaved.
func (s *Study) Close() error {
	jobs.Close(s.Jobs)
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
		s.follow(scoring, entry)
		s.OnMarks()
	}
}
