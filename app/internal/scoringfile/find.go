package scoringfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/store"
	"huso/internal/table"
)

// Places are where a recording's scoring file may be.
type Places struct {
	Beside  string
	SavedAs string // where the user last saved it; may be empty
	Spare   string // in the data folder
	Chosen  string // overrules the others; may be empty
}

// Found is the file to use.
type Found struct {
	Path     string
	Exists   bool
	Document store.Document
	// Problem says why no file can be used. It is then not even safe to start a new one.
	Problem  error
	Warnings []string
	// Settings, once stored in the file, keep a choice from being asked again.
	Settings map[string]string
}

// Rival is one of several files that each hold work of their own.
type Rival struct {
	Path      string
	Decisions int // marks and stages that a person made or reviewed
	Changed   time.Time
}

// RivalsError asks which of several files to use.
type RivalsError struct{ Rivals []Rival }

func (e *RivalsError) Error() string {
	var files []string
	for _, r := range e.Rivals {
		files = append(files, fmt.Sprintf("%s (%d, %s)", r.Path, r.Decisions, r.Changed.Format("2006-01-02 15:04")))
	}
	return fmt.Sprintf(
		"several scoring files hold different work for this recording, so choose one with --scoring-file (decisions, last change): %s",
		strings.Join(files, "; "),
	)
}

// candidate is a file that was read and is this recording's.
type candidate struct {
	path    string
	doc     store.Document
	work    work
	changed time.Time
}

func (c candidate) rival() Rival {
	r := Rival{Path: c.path, Changed: c.changed}
	for _, sheet := range c.doc.Sheets {
		r.Decisions += len(annotations.Filter{Rejected: true, ReviewedOnly: true}.Apply(sheet.Marks))
	}
	return r
}

// outranks reports whether nothing is lost by using c and not other.
func (c candidate) outranks(other candidate) bool {
	if len(c.work) == 0 && len(other.work) == 0 {
		return c.doc.Settings[CorrectionsKey] != "" || other.doc.Settings[CorrectionsKey] == ""
	}
	return other.work.within(c.work) || c.doc.Settings[other.work.passedOverKey()] != ""
}

// CorrectionsKey is the setting that holds corrections to the recording.
const CorrectionsKey = "overrides"

// Find reads what lies in the places and picks the file that holds all the work. It writes nothing.
func Find(id Identity, places Places) Found {
	found := Found{Path: places.Beside}
	var candidates []candidate
	var troubles []error
	for _, path := range places.inOrder() {
		c, err := read(id, path)
		switch {
		case err == nil:
			candidates = append(candidates, c)
		case path == places.Chosen, errors.Is(err, store.ErrBusy) && places.Chosen == "":
			return Found{Problem: err}
		case errors.Is(err, fs.ErrNotExist) && path == places.SavedAs && path != places.Beside:
			found.Warnings = append(found.Warnings, fmt.Sprintf("the scoring was last saved in %s, which cannot be found now", path))
		case errors.Is(err, fs.ErrNotExist):
		case !places.isDeliberate(path) && (errors.Is(err, ErrOtherRecording) || !places.bearsOwnTag(path)): // names repeat in the data folder
		default:
			troubles = append(troubles, err)
		}
	}
	best, err := places.choose(candidates)
	switch {
	case err != nil:
		return Found{Problem: err}
	case len(troubles) > 0 && (best == nil || len(best.work) == 0 && !places.isDeliberate(best.path)):
		return Found{Problem: troubles[0]}
	case best == nil:
		return found
	case len(best.work) == 0 && best.doc.Settings[CorrectionsKey] == "" && !places.isDeliberate(best.path) && canWrite(places.Beside):
		return found // a look at a read-only copy left nothing to keep
	}
	found.Path = best.path
	found.Exists = true
	found.Document = best.doc
	found.Settings = map[string]string{}
	for _, other := range candidates {
		if !other.work.within(best.work) {
			found.Settings[other.work.passedOverKey()] = "true"
			found.Warnings = append(found.Warnings, fmt.Sprintf("%s holds other work for this recording, and is not used", other.path))
		}
	}
	for _, trouble := range troubles {
		found.Warnings = append(found.Warnings, fmt.Sprintf("a scoring file is left as it is: %v", trouble))
	}
	return found
}

func (p Places) isDeliberate(path string) bool {
	return path == p.Chosen || path == p.SavedAs || path == p.Beside
}

// inOrder lists the places by preference among files that hold the same work.
func (p Places) inOrder() []string {
	paths := []string{p.Chosen, p.SavedAs}
	if canWrite(p.Beside) {
		paths = append(paths, p.Beside)
	}
	paths = append(append(paths, p.spares()...), p.Beside)
	var distinct []string
	for _, path := range paths {
		if path != "" && !slices.ContainsFunc(distinct, func(other string) bool { return other == path || table.SameFile(other, path) }) {
			distinct = append(distinct, path)
		}
	}
	return distinct
}

func (p Places) choose(candidates []candidate) (*candidate, error) {
	for i, c := range candidates {
		if c.path == p.Chosen || !slices.ContainsFunc(candidates, func(other candidate) bool { return !c.outranks(other) }) {
			return &candidates[i], nil
		}
	}
	if len(candidates) == 0 {
		return nil, nil
	}
	question := &RivalsError{}
	for _, c := range candidates {
		if len(c.work) > 0 {
			question.Rivals = append(question.Rivals, c.rival())
		}
	}
	return nil, question
}

func read(id Identity, path string) (candidate, error) {
	info, err := os.Stat(path)
	if err == nil && info.Size() == 0 {
		err = fs.ErrNotExist // as good as none
	}
	if err != nil {
		return candidate{}, fmt.Errorf("%s: %w", path, table.WithoutPath(err))
	}
	doc, err := store.Read(path)
	if err == nil {
		err = id.Check(path, doc.SamplesFingerprint())
	}
	return candidate{path, doc, workIn(doc), info.ModTime()}, err
}
