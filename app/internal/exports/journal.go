// Package exports tells an earlier export, which may be written again, from a file that holds a person's work.
package exports

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
)

// Export is a scoring that is about to be written.
type Export struct {
	Path    string
	Content []byte
	// HoldsDecisions says that a person made or reviewed some of its marks.
	HoldsDecisions bool
}

// Journal is a folder with a small note for each path that an export was written to.
type Journal string

type note struct {
	Digest         string `json:"digest"`
	HoldsDecisions bool   `json:"holds_decisions"`
}

func digestOf(content []byte) string { return fmt.Sprintf("%.16x", sha256.Sum256(content)) }

func (j Journal) notePath(path string) string {
	absolute, _ := filepath.Abs(path) // at worst, the note is not found again
	if folder, err := filepath.EvalSymlinks(filepath.Dir(absolute)); err == nil {
		absolute = filepath.Join(folder, filepath.Base(absolute))
	}
	return filepath.Join(string(j), digestOf([]byte(absolute)))
}

// Note remembers an export that has been written. Without the note, Check is only the stricter.
func (j Journal) Note(e Export) {
	text, _ := json.Marshal(note{digestOf(e.Content), e.HoldsDecisions}) // it always encodes
	if os.MkdirAll(string(j), 0o755) == nil {
		_ = os.WriteFile(j.notePath(e.Path), text, 0o644)
	}
}

// Check returns an error if an export would replace a file that may hold a person's work.
func (j Journal) Check(e Export) error {
	existing, err := os.ReadFile(e.Path)
	if err != nil || len(existing) == 0 || bytes.Equal(existing, e.Content) {
		return nil // whether a file that cannot be read may be replaced has been settled before
	}
	var last note
	text, _ := os.ReadFile(j.notePath(e.Path))
	noted := json.Unmarshal(text, &last) == nil
	if noted && last.Digest == digestOf(existing) {
		if last.HoldsDecisions && !e.HoldsDecisions {
			return errHoldsWork(e.Path)
		}
		return nil
	}
	old, err := formats.Read(e.Path, formats.Options{})
	switch {
	case err == nil && slices.Equal(old.Marks, marksIn(e)):
		return nil
	case err != nil || (store.Sheet{Marks: old.Marks}).HoldsDecisions():
		return errHoldsWork(e.Path)
	case noted:
		return fmt.Errorf("%s has been edited since Huso wrote it, and is never written over: choose another name, or remove it", e.Path)
	}
	return nil
}

func errHoldsWork(path string) error {
	return fmt.Errorf("%s holds a person's marks, and is never written over: choose another name, or remove it", path)
}

// marksIn reads an export as the file that it would replace is read.
func marksIn(e Export) []annotations.Mark {
	file, err := os.CreateTemp("", "huso-*"+filepath.Ext(e.Path))
	if err != nil {
		return nil
	}
	defer func() { _ = os.Remove(file.Name()) }()
	_, writeErr := file.Write(e.Content)
	if errors.Join(writeErr, file.Close()) != nil {
		return nil
	}
	read, _ := formats.Read(file.Name(), formats.Options{}) // what cannot be read equals nothing
	return read.Marks
}
