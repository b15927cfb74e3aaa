// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
)

// Write fills a temporary file beside path and renames it into place. It
// refuses a path that is one of the inputs, under whatever name or link.
func Write(path string, inputs []string, fill func(io.Writer) error) error {
	if err := CheckTarget(path, inputs); err != nil {
		return err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	temporary := filepath.Join(filepath.Dir(path), ".huso-"+rand.Text()[:10]+".tmp")
	file, err := pending.create(temporary)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer pending.forget(temporary)
	if old, err := os.Stat(path); err == nil {
		_ = file.Chmod(old.Mode().Perm()) // some network shares have no modes
	}
	buffer := bufio.NewWriterSize(file, 1<<16)
	err = fill(buffer)
	if err == nil {
		err = buffer.Flush()
	}
	if err == nil {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = pending.rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
		return cannotWrite(path, err)
	}
	SyncFolder(filepath.Dir(path))
	return nil
}

// SyncFolder makes a new name in a folder survive a power cut.
func SyncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync() // Windows and some network shares have no such call
		_ = folder.Close()
	}
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(path string, inputs []string, data []byte) error {
	return Write(path, inputs, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// CheckTarget tells, before any long work, whether path may be replaced.
func CheckTarget(path string, inputs []string) error {
	target, err := os.Stat(path)
	if err != nil {
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return cannotWrite(path, err)
		}
		return nil
	}
	if !target.Mode().IsRegular() {
		return fmt.Errorf("cannot write %s: it is a folder or a device, not a file", path)
	}
	for _, name := range inputs {
		if input, err := os.Stat(name); err == nil && os.SameFile(input, target) {
			return fmt.Errorf("%s is an input and is never written over: choose another name", path)
		}
	}
	return nil
}

// cannotWrite keeps the temporary name out of the message.
func cannotWrite(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
		if runtime.GOOS == "windows" { // where a PDF reader or a spreadsheet holds on to its file
			return fmt.Errorf("cannot replace %s: if another program has it open, close it there: %w", path, err)
		}
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
