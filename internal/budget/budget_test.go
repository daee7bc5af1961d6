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
			pool := &Pool{size: size}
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

func TestADebtLeavesRoomForOneWorkerOnly(t *testing.T) {
	pool := &Pool{size: 10}
	pool.Owe(100)
	if pool.Take(1); pool.TryTake(1) {
		t.Error("a second worker got in")
	}
	if pool.Owe(-100); !pool.TryTake(9) {
		t.Error("the debt was not taken back")
	}
}

func TestShareUsesTheIdleCoresAndNoMore(t *testing.T) {
	defer Set(Default, 0)
	for cores, want := range map[int]time.Duration{1: 12, 3: 4, 50: 1} {
		synctest.Test(t, func(t *testing.T) {
			Set(Default, cores)
			Cores.Take(1)
			defer Cores.Give(1)
			var sum atomic.Int64
			start := time.Now()
			Share(12, func(i int) {
				time.Sleep(time.Second)
				sum.Add(1 << i)
			})
			if took := time.Since(start); took != want*time.Second || sum.Load() != 1<<12-1 || Cores.used != 1 {
				t.Errorf("%d cores took %v for %b, and %d are still taken", cores, took, sum.Load(), Cores.used)
			}
		})
	}
}

func TestShareHandsOnAPanic(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "the last" {
			t.Errorf("recovered %v", cause)
		}
	}()
	Share(100, func(i int) {
		if i == 99 {
			panic("the last")
		}
	})
}
