package cli

import (
	"context"
	"io"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"huso/internal/atomicfile"
)

// grace is how long interrupted work may take to notice. Then the process ends without it.
const grace = time.Second

// watchSignals returns a context that a signal cancels, after which no output file is written.
// release hands the signals back.
func (s *session) watchSignals() (ctx context.Context, release func()) {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	released, ended := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(ended)
		defer cancel()
		select {
		case <-released:
			return
		case <-signals:
		}
		defer atomicfile.Halt()()
		cancel()
		select {
		case <-released:
			return
		case <-signals:
		case <-time.After(grace):
		}
		s.say("huso: interrupted")
		os.Exit(1)
	}()
	return ctx, sync.OnceFunc(func() {
		signal.Stop(signals)
		close(released)
		<-ended
	})
}

// untilCanceled is a writer that takes nothing once its context has ended.
type untilCanceled struct {
	ctx context.Context
	io.Writer
}

func (w untilCanceled) Write(data []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.Writer.Write(data)
}
