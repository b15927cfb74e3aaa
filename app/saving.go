package app

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app/internal/scoringfile"
	"huso/app/prefs"
	"huso/internal/table"
)

// ErrOtherRecording says that the scoring file beside a recording was made for a different one.
var ErrOtherRecording = scoringfile.ErrOtherRecording

// RivalFilesError says that several scoring files hold work for one recording. Options.ScoringFile answers it.
type RivalFilesError = scoringfile.RivalsError

// SaveStatus says whether the work is on disk.
type SaveStatus struct {
	Path      string // empty while there is no file
	Relocated bool   // the file is not beside the recording
	Pending   bool   // some change is not on disk yet
	ReadOnly  bool   // another window or program has the study, or its scoring file is still to be chosen
	Problem   error
}

// SaveStatus returns the state of the scoring file.
func (s *Study) SaveStatus() SaveStatus {
	if s.writer == nil {
		_, undecided := errors.AsType[*RivalFilesError](s.problem)
		held := errors.Is(s.problem, store.ErrInUse) || errors.Is(s.problem, store.ErrBusy)
		return SaveStatus{Pending: s.unsaved, ReadOnly: held || undecided, Problem: s.problem}
	}
	pending, err := s.writer.Status()
	return SaveStatus{Path: s.writer.Path(), Relocated: s.writer.Path() != s.besidePath(), Pending: pending > 0, Problem: err}
}

// ScoringFile returns the file that the study's marks came from or go to, if there is one.
func (s *Study) ScoringFile() string { return s.scoringFile }

func (s *Study) write(u store.Update) {
	if s.pending != nil {
		s.pending.Also = append(s.pending.Also, u)
		return
	}
	if s.writer == nil {
		return
	}
	for i := 0; i < len(s.unstored) && !u.Incidental; i++ {
		u.Also = append(u.Also, store.Update{Settings: map[string]string{s.unstored[i]: s.settings[s.unstored[i]]}})
	}
	if !u.Incidental {
		s.unstored = nil
	}
	s.writer.Write(u)
}

// together makes some changes one transaction.
func (s *Study) together(changes func()) {
	if s.pending != nil {
		changes()
		return
	}
	all := &store.Update{}
	s.pending = all
	changes()
	s.pending = nil
	if len(all.Also) > 0 {
		s.write(*all)
	}
}

func (s *Study) besidePath() string { return s.Recording.Path + store.Extension }

// SparePath returns where the scoring goes when it cannot lie beside the recording.
func (s *Study) SparePath() string {
	return scoringfile.SparePath(filepath.Join(prefs.DataDir(), "scorings"), s.Recording.Path, s.identity)
}

// FreePath suggests a place for SaveAs that is not taken.
func (s *Study) FreePath() string { return scoringfile.FreePath(s.SparePath()) }

func (s *Study) emptyDocument() store.Document {
	doc := store.Document{
		Fingerprint: s.identity.Former,
		Start:       s.Recording.Start,
		Duration:    s.Recording.Duration,
		Settings:    map[string]string{},
	}
	if s.Recording.Synthetic {
		doc.Settings = formats.SyntheticSetting()
	}
	doc.Settings[store.FingerprintKey] = s.identity.Samples
	return doc
}

func (s *Study) places() scoringfile.Places {
	return scoringfile.Places{Beside: s.besidePath(), SavedAs: s.Prefs.Relocated[s.Recording.Path], Spare: s.SparePath()}
}

// attach finds or makes the scoring file and returns its content. A file that is
// damaged, newer or another recording's is left untouched, and the study lives in memory.
func (s *Study) attach(options Options) store.Document {
	places := s.places()
	if options.ScoringFile != "" {
		places.Chosen, _ = filepath.Abs(options.ScoringFile) // the recording's path has just been made absolute too
	}
	found := scoringfile.Find(s.identity, places)
	s.problem, s.warnings = found.Problem, found.Warnings
	doc := s.emptyDocument()
	if found.Exists {
		doc, s.scoringFile = found.Document, found.Path
	}
	if s.problem != nil || options.ReadOnly {
		return doc
	}
	taken, err := s.take(found.Path, doc)
	if scoringfile.IsLasting(err) && os.MkdirAll(filepath.Dir(s.SparePath()), 0o755) == nil {
		taken, err = s.take(s.FreePath(), doc)
	}
	s.problem = err
	if err != nil {
		return doc
	}
	s.settings = taken.Settings
	s.setSettings(found.Settings)
	return taken
}

func (s *Study) take(path string, fresh store.Document) (store.Document, error) {
	file, doc, err := store.Open(path, fresh)
	if err != nil {
		return doc, err
	}
	if err := s.identity.Check(path, doc.SamplesFingerprint()); err != nil {
		return doc, errors.Join(err, file.Close())
	}
	if s.writer != nil {
		_ = s.writer.Close() // whatever it could not write is in the new file
	}
	s.writer = store.NewWriter(file, func() { s.dispatch(func() { s.OnSaved() }) })
	s.scoringFile = path
	return doc, nil
}

// SaveAs writes everything in memory to a new scoring file and goes on saving
// there. The recording opens with that file from then on.
func (s *Study) SaveAs(path string) error {
	if !strings.HasSuffix(path, store.Extension) {
		path += store.Extension
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	if table.Exists(path) {
		return fmt.Errorf("%s exists already and may hold someone's work: choose another name", path)
	}
	_ = os.MkdirAll(filepath.Dir(path), 0o755) // if this fails, so does the next step, with a better message
	doc := s.emptyDocument()
	maps.Copy(doc.Settings, s.settings)
	for _, scoring := range s.scorings {
		doc.Sheets = append(doc.Sheets, store.Sheet{Scorer: scoring.Scorer, Marks: scoring.All(), Log: scoring.Log()})
	}
	if _, err := s.take(path, doc); err != nil {
		return err
	}
	s.problem, s.unsaved = nil, false
	s.OnSaved()
	return s.rememberPlace()
}

func (s *Study) rememberPlace() error {
	if err := s.Prefs.Update(func(p *prefs.Preferences) { p.Relocated[s.Recording.Path] = s.scoringFile }); err != nil {
		return fmt.Errorf("the work is saved in %s, but that could not be remembered; import it next time: %w", s.scoringFile, err)
	}
	return nil
}

// OpenWritable is Open for work that is pointless unless it is saved.
func OpenWritable(path string, options Options) (*Study, error) {
	s, err := Open(path, options)
	if err == nil && s.problem != nil {
		return nil, errors.Join(fmt.Errorf("cannot save: %w", s.problem), s.Close())
	}
	return s, err
}

// Settle waits until everything queued is on disk or a write has failed, and returns the status then.
func (s *Study) Settle() SaveStatus {
	if s.writer != nil {
		s.writer.Wait()
	}
	return s.SaveStatus()
}
