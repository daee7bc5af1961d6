package budget

import (
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestWorkersWaitTheirTurn(t *testing.T) {
	const size = Default / 8
	for request, want := range map[int64]int32{size / 4: 4, size / 2: 2, 3 * size: 1} {
		synctest.Test(t, func(t *testing.T) {
			pool := &Pool{eighths: 1}
			var workers sync.WaitGroup
			var running atomic.Int32
			for range 8 {
				workers.Go(func() {
					pool.Take(request)
					running.Add(1)
					time.Sleep(time.Second)
					pool.Give(request)
				})
			}
			synctest.Wait()
			if got := running.Load(); got != want || pool.TryTake(1) {
				t.Errorf("%d requests of %d bytes run at once, want %d and a full pool", got, request, want)
			}
			if workers.Wait(); !pool.TryTake(size) {
				t.Error("the pool is not empty at the end")
			}
		})
	}
}
