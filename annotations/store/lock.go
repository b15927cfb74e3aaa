package store

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"github.com/gofrs/flock"
)

// lock keeps other processes from writing a scoring file. Where the file system
// has no locks it holds nothing, and the revision check in Apply still guards the file.
type lock struct{ held *flock.Flock }

// tryLock is replaced in tests, to answer as a network share does.
var tryLock = (*flock.Flock).TryLock

func acquire(path string) (lock, error) {
	const attempts = 3
	// NFS grants an exclusive lock only on a descriptor that is open for writing.
	mode := os.O_CREATE | os.O_RDWR
	var failure error
	for range attempts {
		file := flock.New(path, flock.SetFlag(mode), flock.SetPermissions(0o666))
		locked, err := tryLock(file)
		switch {
		case locked && stillNamed(file):
			_ = os.Chmod(path, 0o666) // whatever the umask, a colleague must be able to take it after a crash
			return lock{file}, nil
		case locked: // its last holder removed it meanwhile
			failure = errors.Join(ErrInUse, file.Close())
		case err == nil:
			return lock{}, ErrInUse
		case errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK):
			return lock{}, nil
		case errors.Is(err, fs.ErrPermission) && mode != os.O_RDONLY: // it may be another user's
			mode, failure = os.O_RDONLY, err
		case mode == os.O_RDONLY && errors.Is(err, fs.ErrNotExist):
			return lock{}, failure
		default:
			failure = err
		}
	}
	return lock{}, failure
}

func stillNamed(file *flock.Flock) bool {
	held, heldErr := file.Stat()
	named, namedErr := os.Stat(file.Path())
	return heldErr == nil && namedErr == nil && os.SameFile(held, named)
}

func (l lock) release() error {
	if l.held == nil {
		return nil
	}
	// Unix removes the name while the lock is held; Windows only once it is closed.
	removeErr := os.Remove(l.held.Path())
	err := l.held.Close()
	if removeErr != nil {
		_ = os.Remove(l.held.Path())
	}
	return err
}

// InUse reports whether a window has a scoring file open. A lock that a crash left behind holds nothing.
func InUse(path string) bool {
	file := flock.New(path+".lock", flock.SetFlag(os.O_RDONLY))
	defer func() { _ = file.Close() }()
	free, err := file.TryRLock()
	return !free && err == nil
}
