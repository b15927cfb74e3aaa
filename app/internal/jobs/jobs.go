// Package jobs runs a study's work in the background, and hands the results back on the study's goroutine.
package jobs

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"huso/analysis"
)

// Job is work in the background.
type Job struct {
	Title string

	permille atomic.Int32
	cancel   context.CancelFunc
}

// Progress returns the share done, from 0 to 1.
func (j *Job) Progress() float64 { return float64(j.permille.Load()) / 1000 }

// Jobs runs work one job at a time, in order, leaving a core to the window.
// Its methods are called on the study's goroutine, and so are its callbacks.
type Jobs struct {
	// OnChange is called when a job starts, advances or ends.
	OnChange func()

	dispatch    func(func())
	ctx         context.Context
	stop        context.CancelFunc
	running     sync.WaitGroup
	queue       []*Job
	last        chan struct{} // closed when the last queued job has ended
	hushedUntil atomic.Pointer[time.Time]
}

// New returns an empty queue, whose results go through dispatch.
func New(dispatch func(func())) *Jobs {
	j := &Jobs{OnChange: func() {}, dispatch: dispatch, last: make(chan struct{})}
	j.ctx, j.stop = context.WithCancel(analysis.WithWorkers(context.Background(), runtime.GOMAXPROCS(0)-1))
	close(j.last)
	return j
}

// Active returns the running job first, then those that wait.
func (j *Jobs) Active() []*Job { return j.queue }

// Hush leaves every core to the window for the frame that it is about to draw.
func (j *Jobs) Hush() {
	const frame = 30 * time.Millisecond
	j.hushedUntil.Store(new(time.Now().Add(frame)))
}

func (j *Jobs) pause() {
	if until := j.hushedUntil.Load(); until != nil {
		time.Sleep(time.Until(*until))
	}
}

// CancelAll stops every queued job. Their results are dropped.
func (j *Jobs) CancelAll() {
	for _, job := range j.queue {
		job.cancel()
	}
}

// Start queues work. done gets its result, or its error or panic, or context.Canceled.
func Start[T any](j *Jobs, title string, work func(context.Context) (T, error), done func(T, error)) {
	ctx, cancel := context.WithCancel(j.ctx)
	job := &Job{Title: title, cancel: cancel}
	turn, ended := j.last, make(chan struct{})
	j.queue, j.last = append(j.queue, job), ended
	reporting := analysis.WithProgress(analysis.WithPauses(ctx, j.pause), func(share float64) {
		// Each report repaints the window, so they are few.
		const step = 100
		if now, before := int32(share*1000), job.permille.Load(); now >= before+step && job.permille.CompareAndSwap(before, now) {
			j.deliver(func() { j.OnChange() })
		}
	})
	j.running.Go(func() {
		defer close(ended)
		<-turn
		result, err := guarded(reporting, work)
		j.deliver(func() {
			if ctx.Err() != nil {
				err = ctx.Err()
			}
			cancel()
			j.queue = slices.DeleteFunc(j.queue, func(other *Job) bool { return other == job })
			done(result, err)
			j.OnChange()
		})
	})
	j.OnChange()
}

// Aside runs short work at once, outside the queue. The returned function cancels it, and done is then not called.
func Aside[T any](j *Jobs, work func(context.Context) (T, error), done func(T, error)) context.CancelFunc {
	ctx, cancel := context.WithCancel(j.ctx)
	j.running.Go(func() {
		result, err := guarded(ctx, work)
		j.deliver(func() {
			if ctx.Err() == nil {
				cancel()
				done(result, err)
			}
		})
	})
	return cancel
}

func guarded[T any](ctx context.Context, work func(context.Context) (T, error)) (result T, err error) {
	defer analysis.Recover(&err)
	if err := ctx.Err(); err != nil {
		return result, err
	}
	return work(ctx)
}

// deliver drops what arrives after the study has closed.
func (j *Jobs) deliver(f func()) {
	j.dispatch(func() {
		if j.ctx.Err() == nil {
			f()
		}
	})
}

// Close cancels all work, and waits for it to end.
func Close(j *Jobs) {
	j.stop()
	j.running.Wait()
}
