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
	"huso/app/prefs"
)

// ErrOtherRecording says that the scoring file beside a recording was made for a different one.
var ErrOtherRecording = errors.New("the scoring file belongs to another recording")

// SaveStatus says whether the work is on disk.
type SaveStatus struct {
	Path      string // empty while there is no file
	Relocated bool   // the file is not beside the recording
	Pending   bool   // some change is not on disk yet
	ReadOnly  bool   // another window has the study
	Problem   error
}

// SaveStatus returns the state of the scoring file.
func (s *Study) SaveStatus() SaveStatus {
	if s.writer == nil {
		return SaveStatus{Pending: s.unsaved, ReadOnly: errors.Is(s.problem, store.ErrInUse), Problem: s.problem}
	}
	pending, err := s.writer.Status()
	return SaveStatus{Path: s.writer.Path(), Relocated: s.relocated, Pending: pending > 0, Problem: err}
}

func (s *Study) write(u store.Update) {
	if s.writer != nil {
		s.writer.Write(u)
	}
}

// SparePath returns where the scoring goes when it cannot lie beside the recording.
func (s *Study) SparePath() string {
	name := filepath.Base(s.Recording.Path) + "-" + s.fingerprint[len(s.fingerprint)-8:] + store.Extension
	return filepath.Join(prefs.DataDir(), "scorings", name)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (s *Study) emptyDocument() store.Document {
	doc := store.Document{Fingerprint: s.fingerprint, Start: s.Recording.Start, Duration: s.Recording.Duration, Settings: map[string]string{}}
	if s.Recording.Synthetic {
		doc.Settings = formats.SyntheticSetting()
	}
	return doc
}

// attach finds or makes the scoring file and returns its content. A file that is
// damaged, newer or another recording's is left untouched, and the study lives in memory.
func (s *Study) attach() store.Document {
	path := s.Recording.Path + store.Extension
	for _, elsewhere := range []string{s.SparePath(), s.Prefs.Relocated[s.Recording.Path]} {
		if exists(elsewhere) {
			path, s.relocated = elsewhere, true
		}
	}
	doc, err := s.take(path, s.emptyDocument())
	if err == nil {
		return doc
	}
	s.problem, doc = err, s.emptyDocument()
	if exists(path) {
		existing, readErr := store.Read(path)
		if readErr != nil || existing.Fingerprint != s.fingerprint {
			if readErr != nil && !errors.Is(err, store.ErrInUse) {
				s.problem = readErr
			}
			return doc
		}
		doc = existing
	}
	if !errors.Is(err, store.ErrInUse) && !s.relocated && os.MkdirAll(filepath.Dir(s.SparePath()), 0o755) == nil {
		if _, s.problem = s.take(s.SparePath(), doc); s.problem == nil {
			s.relocated = true
		}
	}
	return doc
}

func (s *Study) take(path string, fresh store.Document) (store.Document, error) {
	file, doc, err := store.Open(path, fresh)
	if err != nil {
		return doc, err
	}
	if doc.Fingerprint != s.fingerprint {
		return doc, errors.Join(fmt.Errorf("%s: %w", path, ErrOtherRecording), file.Close())
	}
	if s.writer != nil {
		_ = s.writer.Close() // whatever it could not write is in the new file
	}
	s.writer = store.NewWriter(file, func() { s.dispatch(func() { s.OnSaved() }) })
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
	if exists(path) {
		return fmt.Errorf("%s exists already and may hold someone's work: choose another name", path)
	}
	_ = os.MkdirAll(filepath.Dir(path), 0o755) // if this fails, so does the next step, with a better message
	doc := s.emptyDocument()
	doc.Settings = maps.Clone(s.settings)
	for _, scoring := range s.scorings {
		doc.Sheets = append(doc.Sheets, store.Sheet{Scorer: scoring.Scorer, Marks: scoring.All(), Log: scoring.Log()})
	}
	if _, err := s.take(path, doc); err != nil {
		return err
	}
	s.problem, s.unsaved, s.relocated = nil, false, path != s.Recording.Path+store.Extension
	s.OnSaved()
	if err := s.Prefs.Update(func(p *prefs.Preferences) { p.Relocated[s.Recording.Path] = path }); err != nil {
		return fmt.Errorf("the work is saved in %s, but that could not be remembered; import it next time: %w", path, err)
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

// FreePath suggests a place for SaveAs that is not taken.
func (s *Study) FreePath() string {
	path := s.SparePath()
	for n := 2; exists(path); n++ {
		path = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(s.SparePath(), store.Extension), n, store.Extension)
	}
	return path
}
