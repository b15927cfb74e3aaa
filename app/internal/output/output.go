// Package output decides whether a path may be written, and writes it. An existing
// file is replaced only if it is an earlier output of the same kind, and no input.
package output

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"huso/internal/atomicfile"
	"huso/internal/table"
	"huso/recording"
)

// Kind is a sort of file that Huso writes.
type Kind int

// The kinds.
const (
	Scoring Kind = iota // an export, in any format
	Report
	Model
	Figure
	History
	Cohort
	Progress // batch's note that a night is done
	Demo
	Agreement // between scorers
	Dataset   // a file that describes a BIDS derivative
	Practice  // a class's results
)

// A name of a scoring file, or of one that goes with it.
var reservedName = regexp.MustCompile(`(?i)\.huso(\.lock|(\.new)?(-journal)?)$`)

// Check tells, before any long work, whether path may be written as this kind of file.
func Check(path string, kind Kind, inputs []string) error {
	if err := atomicfile.CheckTarget(path, inputs); err != nil {
		return err
	}
	target, _ := filepath.EvalSymlinks(path) // empty if there is no such file
	if reservedName.MatchString(path) || reservedName.MatchString(target) {
		return fmt.Errorf("%s is a scoring file's name, and is never written over: choose another name", path)
	}
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && info.Size() == 0 {
		return nil
	}
	head, _, err := table.Head(path)
	switch {
	case err != nil:
		return fmt.Errorf("%s exists and cannot be read, so it is never written over: %w", path, err)
	case kind.wrote(path, head):
		return nil
	case isRecording(path, head):
		return fmt.Errorf("%s is a recording and is never written over: choose another name", path)
	}
	return fmt.Errorf("%s is not an earlier output of this kind, and is never written over: choose another name, or remove it", path)
}

// Write is Check, and then writes the file whole or not at all.
func Write(path string, kind Kind, inputs []string, fill func(io.Writer) error) error {
	if err := Check(path, kind, inputs); err != nil {
		return err
	}
	return atomicfile.Write(path, inputs, fill)
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(path string, kind Kind, inputs []string, data []byte) error {
	return Write(path, kind, inputs, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func isRecording(path string, head []byte) bool {
	r, err := recording.Open(path, recording.Options{})
	if err != nil {
		return recording.IsEDF(head)
	}
	defer r.Close()
	return len(r.Channels) > 0
}
