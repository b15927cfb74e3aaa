package jobs

import (
	"context"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"huso/analysis"
)

func TestAJobGivesWayToAFrame(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		jobs := New(func(func()) {})
		var pieces atomic.Int64
		jobs.Hush()
		Start(jobs, "", func(ctx context.Context) ([]int64, error) {
			return analysis.Each(ctx, 3, func(context.Context, int) (int64, error) { return pieces.Add(1), nil })
		}, func([]int64, error) {})
		synctest.Wait()
		during := pieces.Load()
		time.Sleep(time.Second)
		Close(jobs)
		if during != 0 || pieces.Load() != 3 {
			t.Errorf("%d pieces during the frame, and %d in all", during, pieces.Load())
		}
	})
}
