package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/recording"
)

func (s *session) studyOptions() (app.Options, error) {
	options, err := s.recording.options()
	return app.Options{Recording: options, ScoringFile: s.recording.scoringFile}, err
}

// open opens a study to read its recording, as corrected, and prints its warnings.
func (s *session) open(path string, scorings ...string) (*app.Study, error) {
	return s.openFor(path, false, scorings...)
}

func (s *session) openFor(path string, beatsWillDo bool, scorings ...string) (*app.Study, error) {
	options, err := s.studyOptions()
	if err != nil {
		return nil, err
	}
	options.BeatsWillDo = beatsWillDo
	study, err := app.OpenFor(path, options, scorings...)
	if err == nil {
		s.warnAbout(study)
	}
	return study, err
}

// openForSaving opens a study whose scoring file can be written.
func (s *session) openForSaving(path, scorer string) (*app.Study, error) {
	options, err := s.studyOptions()
	if err != nil {
		return nil, err
	}
	options.Scorer = scorer
	study, err := app.OpenWritable(path, options)
	if err != nil {
		return nil, err
	}
	if study.Locked() {
		return nil, errors.Join(app.ErrLocked, study.Close())
	}
	s.warnAbout(study)
	if status := study.SaveStatus(); status.Relocated {
		s.warn("the scoring file is not beside the recording but in " + status.Path)
	}
	return study, nil
}

// warnAbout prints a study's warnings, and keeps it for checkRecordings.
func (s *session) warnAbout(study *app.Study) {
	r := study.Recording
	s.studies = append(s.studies, study)
	s.warn(r.Warnings...)
	if r.Synthetic {
		s.say("note: %s is synthetic; no person was recorded", filepath.Base(r.Path))
	}
}

// checkRecordings returns an error if a recording has been replaced since this command opened it.
func (s *session) checkRecordings() error {
	for _, study := range s.studies {
		if err := study.CheckUnchanged(); err != nil {
			return err
		}
	}
	return nil
}

// readScorings loads and joins scorings, placed on r if that is not nil, and prints their warnings.
func (s *session) readScorings(paths []string, flags scoringFlags, r *recording.Recording) (formats.File, error) {
	options, err := flags.options()
	if err != nil {
		return formats.File{}, err
	}
	file, err := app.ReadScorings(paths, options, r)
	if err == nil {
		s.warn(file.Warnings...)
	}
	return file, err
}

// scoredStudy is what convert, report and compare work on.
type scoredStudy struct {
	file   formats.File
	study  *app.Study // nil without --recording
	inputs []string
}

func (n scoredStudy) recording() *recording.Recording {
	if n.study == nil {
		return nil
	}
	return n.study.Recording
}

func (n scoredStudy) close() {
	if n.study != nil {
		_ = n.study.Close() // only ever read
	}
}

// scoringNeed says whether a command can do without any marks.
type scoringNeed bool

const (
	mustBeScored  scoringNeed = true
	mayBeUnscored scoringNeed = false
)

// openScored reads the named scorings. With none, it takes the recording's own, as batch does.
func (s *session) openScored(scorings []string, recordingPath string, flags scoringFlags, need scoringNeed) (n scoredStudy, err error) {
	if len(scorings) == 0 && recordingPath == "" {
		return n, usagef("name a scoring, or a recording with --recording")
	}
	n.inputs = append(slices.Clone(scorings), flags.labels)
	if recordingPath != "" {
		if n.study, err = s.open(recordingPath, scorings...); err != nil {
			return n, err
		}
	}
	if len(scorings) > 0 {
		n.file, err = s.readScorings(scorings, flags, n.recording())
	} else {
		n.file, err = s.gather(n.study, flags, need)
	}
	if err == nil && n.study != nil && n.file.Fingerprint != "" {
		n.file = n.study.Joined(n.file)
	}
	if err != nil {
		n.close()
	} else if n.study != nil {
		n.inputs = append(n.inputs, n.study.Inputs()...)
	}
	return n, err
}

func (s *session) gather(study *app.Study, flags scoringFlags, need scoringNeed) (formats.File, error) {
	options, err := flags.options()
	if err != nil {
		return formats.File{}, err
	}
	gathered, err := study.Gather(app.FindBeside(study.Recording), options)
	if err != nil {
		return formats.File{}, err
	}
	s.warn(gathered.Warnings...)
	if study.Scoring.Len() == 0 && need == mayBeUnscored {
		s.warn("the recording has no scoring, so the report has only what the signals give")
	} else if study.Scoring.Len() == 0 {
		return formats.File{}, fmt.Errorf("%s has no scoring file, and no scoring lies beside it: name one", study.Recording.Path)
	}
	return study.Snapshot(annotations.Filter{Rejected: true}), nil
}
