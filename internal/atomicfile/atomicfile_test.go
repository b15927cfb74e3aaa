package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestFailureLeavesTheOldFileAndNoLitter(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.tsv")
	if err := WriteBytes(path, nil, []byte("old")); err != nil {
		t.Fatal(err)
	}
	failure := errors.New("no space")
	err := Write(path, nil, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<17))
		return failure
	})
	data, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(dir)
	if !errors.Is(err, failure) || string(data) != "old" || len(entries) != 1 {
		t.Fatalf("error %v, %d bytes, %d files", err, len(data), len(entries))
	}
}

func TestAnInputIsRefusedThroughALink(t *testing.T) {
	input := filepath.Join(t.TempDir(), "night.edf")
	link := filepath.Join(t.TempDir(), "out.edf")
	if err := errors.Join(os.WriteFile(input, []byte("x"), 0o644), os.Symlink(input, link)); err != nil {
		t.Fatal(err)
	}
	if WriteBytes(link, []string{input}, nil) == nil {
		t.Fatal("the input was written over")
	}
}
