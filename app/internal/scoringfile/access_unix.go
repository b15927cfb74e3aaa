//go:build unix

package scoringfile

import (
	"errors"
	"io/fs"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// canWrite tells, without writing, whether a scoring file could be made or changed at path.
func canWrite(path string) bool {
	fileErr := unix.Access(path, unix.W_OK)
	return unix.Access(filepath.Dir(path), unix.W_OK) == nil && (fileErr == nil || errors.Is(fileErr, fs.ErrNotExist))
}
