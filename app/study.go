// Package app is an open study: a recording, its scorings and the jobs that run
// on them. The window and the commands both work through it.
package app

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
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

// OpenRecording opens a file that must hold signals.
func OpenRecording(path string, options recording.Options) (*recording.Recording, error) {
	r, err := recording.Open(path, options)
	if err == nil && len(r.Channels) == 0 {
		_ = r.Close()
		return nil, fmt.Errorf("%s: it holds annotations and no signals: open its recording, and import this file as a scoring", path)
	}
	return r, err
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
		r.Warnings = append(r.Warnings, "the saved channel settings no longer fit: "+err.Error())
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

// Scorers lists who has a scoring in this study.
func (s *Study) Scorers() []string {
	var names []string
	for _, scoring := range s.scorings {
		names = append(names, scoring.Scorer)
	}
	return names
}

// ScoringOf returns a scorer's scoring, or nil.
func (s *Study) ScoringOf(scorer string) *annotations.Scoring {
	if i := slices.Index(s.Scorers(), scorer); i >= 0 {
		return s.scorings[i]
	}
	return nil
}

// SwitchScorer makes a scorer's marks the current ones. A new scorer starts with none.
func (s *Study) SwitchScorer(name string) {
	s.Scoring = s.ensureScorer(name)
	s.thresholds = formats.Thresholds(s.settings, s.Scoring.Scorer)
	s.setSettings(map[string]string{lastScorerKey: s.Scoring.Scorer})
	s.OnMarks()
}

func (s *Study) ensureScorer(name string) *annotations.Scoring {
	name = strings.TrimSpace(name)
	if s.ScoringOf(name) == nil {
		s.adopt(annotations.NewScoring(name, nil, nil))
		s.write(store.Update{Scorer: name})
	}
	return s.ScoringOf(name)
}

// Filter returns what counts: no rejected marks, and no candidates under their type's threshold.
func (s *Study) Filter() annotations.Filter { return annotations.Filter{MinConfidence: s.thresholds} }

// SetThreshold hides the candidates of a type under a confidence. It is stored only if final,
// so that a slider can be dragged without a write at every step.
func (s *Study) SetThreshold(t annotations.Type, confidence float64, final bool) {
	s.thresholds = maps.Clone(s.thresholds) // a job may hold the old one
	s.thresholds[t] = confidence
	s.plm = plmCache{}
	if final {
		s.setSettings(formats.ThresholdsSetting(s.Scoring.Scorer, s.thresholds))
	}
	s.OnMarks()
}

// Keys of the scoring file's settings.
const (
	lastScorerKey = "last_scorer"
	overridesKey  = "overrides"
	viewKey       = "view"
	epochKey      = "epoch"
	declinedKey   = "declined/"
)

func (s *Study) setSettings(values map[string]string) {
	maps.DeleteFunc(values, func(key, value string) bool { return s.settings[key] == value })
	if len(values) > 0 {
		maps.Copy(s.settings, values)
		s.write(store.Update{Settings: values})
	}
}

func setting[T View | Overrides](s *Study, key string) (value T) {
	_ = json.Unmarshal([]byte(s.settings[key]), &value) // absent or damaged: the zero value serves
	return value
}

func setSetting[T View | Overrides](s *Study, key string, value T) {
	text, _ := json.Marshal(value) // these types always encode
	s.setSettings(map[string]string{key: string(text)})
}

// View is where the scorer was.
type View struct {
	Position time.Duration `json:"position"`
	Page     time.Duration `json:"page"`
	Blind    bool          `json:"blind,omitempty"`
}

// View returns where the study was left.
func (s *Study) View() View { return setting[View](s, viewKey) }

// SetView remembers where the scorer is.
func (s *Study) SetView(v View) { setSetting(s, viewKey, v) }

// OpenSignalsOrBeats is OpenRecording, but where beats will do it also takes a scoring that holds heartbeats.
func OpenSignalsOrBeats(path string, options recording.Options, beatsWillDo bool) (*recording.Recording, error) {
	r, err := OpenRecording(path, options)
	if err == nil || !beatsWillDo {
		return r, err
	}
	file, _ := formats.Read(path, formats.Options{}) // if it is no scoring either, the first error is the one to tell
	var beats []time.Duration
	for _, m := range annotations.OfTypes(annotations.Filter{}.Apply(file.Marks), annotations.Heartbeat) {
		beats = append(beats, max(0, m.Onset))
	}
	if len(beats) == 0 {
		return nil, err
	}
	return recording.FromBeats(path, beats), nil
}
