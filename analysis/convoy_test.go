package analysis

import (
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestAWalkWaitsForOneFarBehindUntilItNearsOrLeaves(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx := InConvoy(t.Context())
		ahead, behind := JoinConvoy(ctx), JoinConvoy(ctx)
		var reached atomic.Int64
		go func() {
			for _, minutes := range []int64{5, 20, 60} {
				ahead.Reach(time.Duration(minutes) * time.Minute)
				reached.Store(minutes)
			}
		}()
		expect := func(minutes int64) {
			t.Helper()
			synctest.Wait()
			if reached.Load() != minutes {
				t.Errorf("it has reached %d min, want %d", reached.Load(), minutes)
			}
		}
		expect(5)
		behind.Reach(15 * time.Minute)
		expect(20)
		behind.Leave()
		expect(60)
	})
}
