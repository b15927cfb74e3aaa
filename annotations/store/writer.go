package store

import (
	"sync"
	"time"
)

const retryAfter = 2 * time.Second

// Writer applies updates in order on a goroutine of its own. An update that
// fails stays first in line and is tried again, so none is skipped.
type Writer struct {
	file     *File
	onChange func()
	wake     chan struct{}
	done     chan struct{}

	mu      sync.Mutex
	drained *sync.Cond
	queue   []Update
	err     error
	closing bool
}

// NewWriter takes over file. onChange is called, from the writer's goroutine,
// when the queue has emptied or a write has failed.
func NewWriter(file *File, onChange func()) *Writer {
	w := &Writer{file: file, onChange: onChange, wake: make(chan struct{}, 1), done: make(chan struct{})}
	w.drained = sync.NewCond(&w.mu)
	go w.run()
	return w
}

// Path returns where the updates go.
func (w *Writer) Path() string { return w.file.Path() }

// Write queues an update and returns at once.
func (w *Writer) Write(u Update) {
	w.mu.Lock()
	w.queue = append(w.queue, u)
	w.mu.Unlock()
	w.signal()
}

func (w *Writer) signal() {
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

// Status returns how many updates are not yet on disk, and why if the last attempt failed.
func (w *Writer) Status() (pending int, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return len(w.queue), w.err
}

// Wait returns once the queue is empty or a write has failed.
func (w *Writer) Wait() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for len(w.queue) > 0 && w.err == nil {
		w.drained.Wait()
	}
}

// Close makes a last attempt at what is queued, releases the file, and returns
// an error if anything is unsaved.
func (w *Writer) Close() error {
	w.mu.Lock()
	w.closing = true
	w.mu.Unlock()
	w.signal()
	<-w.done
	closeErr := w.file.Close()
	if _, err := w.Status(); err != nil {
		return err
	}
	return closeErr
}

func (w *Writer) run() {
	defer close(w.done)
	var retry <-chan time.Time
	for {
		select {
		case <-w.wake:
		case <-retry:
		}
		w.mu.Lock()
		closing := w.closing
		w.mu.Unlock()
		retry = nil
		if !w.drain() {
			retry = time.After(retryAfter)
		}
		if closing {
			return
		}
		w.onChange()
	}
}

func (w *Writer) drain() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	defer w.drained.Broadcast()
	for len(w.queue) > 0 {
		next := w.queue[0]
		w.mu.Unlock()
		err := w.file.Apply(next)
		w.mu.Lock()
		w.err = err
		if err != nil {
			return false
		}
		w.queue[0], w.queue = Update{}, w.queue[1:]
	}
	return true
}
