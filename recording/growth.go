package recording

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// growing is a format that a recorder appends to. probed returns what its fingerprints are taken over.
type growing interface {
	probed() []*io.SectionReader
}

func (f *edfFile) probed() []*io.SectionReader {
	return []*io.SectionReader{f.sampleBytesAlone(), f.allBytes()}
}
func (w *wfdbRecord) probed() []*io.SectionReader { return []*io.SectionReader{w.signals[0].data} }
func (m *matrix) probed() []*io.SectionReader     { return []*io.SectionReader{m.data} }

func (j joinedParts) probed() []*io.SectionReader {
	if first, grows := j[0].source.(growing); grows {
		return first.probed()
	}
	return nil
}

func (c columns) firstRows(count int) (first columns) {
	for _, column := range c {
		first = append(first, column[:min(count, len(column))])
	}
	return first
}

// GrewFrom reports whether a fingerprint is that of this recording's beginning, taken while it was shorter.
func (r *Recording) GrewFrom(fingerprint string) bool {
	length, _, _ := strings.Cut(fingerprint, "-")
	size, err := strconv.ParseInt(length, 10, 64)
	if err != nil || size <= 0 {
		return false
	}
	if text, isText := r.source.(interface{ firstRows(int) columns }); isText {
		beginning, _ := text.firstRows(int(size)).fingerprint() // it cannot fail
		return size < r.Channels[0].Samples && beginning == fingerprint
	}
	source, grows := r.source.(growing)
	if !grows {
		return false
	}
	return slices.ContainsFunc(source.probed(), func(data *io.SectionReader) bool {
		beginning, err := probe(io.NewSectionReader(data, 0, min(size, data.Size())))
		return err == nil && size < data.Size() && beginning == fingerprint
	})
}

// ErrReplaced says that a recording's file is no longer the one that was opened.
var ErrReplaced = errors.New("the recording was replaced or changed while it was being read: start again")

// noteFiles remembers the files as they are now.
func (r *Recording) noteFiles() {
	r.opened = map[string]os.FileInfo{}
	for _, path := range r.Files {
		if info, err := os.Stat(path); err == nil {
			absolute, _ := filepath.Abs(path) // it has just been found
			r.opened[absolute] = info
		}
	}
}

// CheckUnchanged returns ErrReplaced if a file has changed since it was opened, unless it has only grown.
// fingerprint is the one that the recording had then.
func (r *Recording) CheckUnchanged(fingerprint string) error {
	for path, then := range r.opened {
		now, err := os.Stat(path)
		switch {
		case err != nil || !os.SameFile(then, now):
		case now.Size() == then.Size() && now.ModTime().Equal(then.ModTime()):
			continue
		case now.Size() > then.Size():
			// The open file is read over its former length, so this sees whether that much is still the same.
			if again, err := r.Fingerprint(); err == nil && again == fingerprint {
				continue
			}
		}
		return fmt.Errorf("%s: %w", path, ErrReplaced)
	}
	return nil
}
