package analysis

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

type workersKey struct{}

// WithWorkers limits how many goroutines the work under ctx uses. Results do not depend on it.
func WithWorkers(ctx context.Context, workers int) context.Context {
	return context.WithValue(ctx, workersKey{}, max(1, workers))
}

// Workers returns the limit set by WithWorkers, else the number of cores.
func Workers(ctx context.Context) int {
	if workers, ok := ctx.Value(workersKey{}).(int); ok {
		return workers
	}
	return runtime.GOMAXPROCS(0)
}

type pauseKey struct{}

// WithPauses returns a context whose work calls pause between its pieces, to give way to something more urgent.
func WithPauses(ctx context.Context, pause func()) context.Context {
	return context.WithValue(ctx, pauseKey{}, pause)
}

func giveWay(ctx context.Context) {
	if pause, ok := ctx.Value(pauseKey{}).(func()); ok {
		pause()
	}
}

// Map returns work(0) to work(n−1), computed across cores. Each worker has a
// W of its own for scratch space. The context given to work is for nested
// steps: it has one worker and reports no progress.
func Map[W, T any](ctx context.Context, n int, work func(ctx context.Context, space *W, i int) (T, error)) ([]T, error) {
	results := make([]T, n)
	group, groupCtx := errgroup.WithContext(ctx)
	nested := WithProgress(WithWorkers(groupCtx, Workers(ctx)/max(n, 1)), func(float64) {})
	var next, done atomic.Int64
	for range min(n, Workers(ctx)) {
		group.Go(func() (err error) {
			defer Recover(&err)
			var space W
			for i := int(next.Add(1) - 1); i < n; i = int(next.Add(1) - 1) {
				giveWay(ctx)
				if err := groupCtx.Err(); err != nil {
					return err
				}
				if results[i], err = work(nested, &space, i); err != nil {
					return err
				}
				Report(ctx, float64(done.Add(1))/float64(n))
			}
			return nil
		})
	}
	return results, group.Wait()
}

// Each is Map for work that needs no scratch space.
func Each[T any](ctx context.Context, n int, work func(ctx context.Context, i int) (T, error)) ([]T, error) {
	return Map(ctx, n, func(ctx context.Context, _ *struct{}, i int) (T, error) { return work(ctx, i) })
}

// Recover, when deferred, turns a panic into an error, so that a fault in one
// detector cannot take the window and its unsaved work with it.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error, please report it: %v", cause)
	}
}
