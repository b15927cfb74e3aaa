package atomicfile

import (
	"context"
	"os"
	"sync"
)

// writes are those under way in the process.
type writes struct {
	mu        sync.Mutex
	halted    bool
	temporary map[string]*os.File
}

var pending = writes{temporary: map[string]*os.File{}}

// Halt removes the temporary files of the writes under way. They and all later
// ones fail with context.Canceled, until resume is called.
func Halt() (resume func()) {
	pending.mu.Lock()
	defer pending.mu.Unlock()
	pending.halted = true
	for path, file := range pending.temporary {
		_ = file.Close() // Windows removes no open file
		_ = os.Remove(path)
	}
	return func() {
		pending.mu.Lock()
		defer pending.mu.Unlock()
		pending.halted = false
	}
}

func (w *writes) create(path string) (*os.File, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.halted {
		return nil, context.Canceled
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		w.temporary[path] = file
	}
	return file, err
}

func (w *writes) rename(temporary, path string) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.halted {
		return context.Canceled
	}
	return os.Rename(temporary, path)
}

func (w *writes) forget(temporary string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.temporary, temporary)
}
