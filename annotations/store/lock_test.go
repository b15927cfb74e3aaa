package store

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/gofrs/flock"
)

func TestALockThatFailsOnceAsOnNFSIsTriedAgainAndNeverSkipped(t *testing.T) {
	path := filepath.Join(t.TempDir(), "night.huso")
	first, _, err := Open(path, Document{})
	if err != nil {
		t.Fatal(err)
	}
	defer first.Close()
	real := tryLock
	defer func() { tryLock = real }()
	for failures, want := range map[int]error{1: ErrInUse, 99: syscall.EBADF} {
		tryLock = func(file *flock.Flock) (bool, error) {
			failures--
			if failures >= 0 {
				return false, syscall.EBADF
			}
			return real(file)
		}
		if _, _, err := Open(path, Document{}); !errors.Is(err, want) {
			t.Errorf("want %v, got %v", want, err)
		}
		if _, err := os.Stat(path + ".lock"); err != nil {
			t.Error("the holder's lock was removed")
		}
	}
}

func TestACommitSyncsTheFolderAndTheDisksCache(t *testing.T) {
	file, _, err := Open(filepath.Join(t.TempDir(), "night.huso"), Document{})
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	const extra = 3
	for pragma, want := range map[string]int{"synchronous": extra, "fullfsync": 1} {
		var got int
		if err := file.db.QueryRow("PRAGMA " + pragma).Scan(&got); err != nil || got != want {
			t.Errorf("%s is %d, %v", pragma, got, err)
		}
	}
}
