package table

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Head returns up to the first 512 bytes of a regular, non-empty file, and its size.
func Head(path string) ([]byte, int64, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, 0, WithoutPath(err)
	case info.IsDir():
		return nil, 0, errors.New("it is a folder, not a file")
	case !info.Mode().IsRegular():
		return nil, 0, errors.New("it is a pipe or a device, not a file")
	case info.Size() == 0:
		return nil, 0, errors.New("the file is empty")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, WithoutPath(err)
	}
	defer file.Close()
	head, err := io.ReadAll(io.LimitReader(file, 512))
	return head, info.Size(), WithoutPath(err)
}

// ReadFile reads a whole file of at most limit bytes.
func ReadFile(path string, limit int64) ([]byte, error) {
	_, size, err := Head(path)
	if err != nil {
		return nil, err
	}
	if size > limit {
		return nil, fmt.Errorf("the file holds %d MiB; the limit is %d MiB", size>>20, limit>>20)
	}
	data, err := os.ReadFile(path)
	return data, WithoutPath(err)
}

// WithoutPath strips the file name from a system error, for callers that name the file themselves.
func WithoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// SameFile reports whether two paths lead to one existing file.
func SameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// Exists reports whether a path names anything.
func Exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
