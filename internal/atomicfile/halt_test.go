package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestHaltingLeavesTheOldFileAndNoTemporaryOne(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out.tsv")
	_ = os.WriteFile(path, []byte("old"), 0o644)
	var resume func()
	var whileHalted []os.DirEntry
	err := Write(path, nil, func(w io.Writer) error {
		resume = Halt()
		whileHalted, _ = os.ReadDir(folder)
		_, err := io.WriteString(w, "new")
		return err
	})
	later := WriteBytes(path, nil, []byte("later"))
	resume()
	if kept, _ := os.ReadFile(path); err == nil || !errors.Is(later, context.Canceled) || string(kept) != "old" || len(whileHalted) != 1 {
		t.Fatal(err, later, string(kept), whileHalted)
	}
}
