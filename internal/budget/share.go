package budget

import (
	"sync"
	"sync/atomic"
)

// Share calls do for 0 to n-1, on the caller's core and on any others that are or become idle. A panic
// in do reaches the caller.
func Share(n int, do func(i int)) {
	var next atomic.Int64
	var helpers sync.WaitGroup
	var panicked atomic.Pointer[any]
	help := func() {
		defer Cores.Give(1)
		defer func() {
			if cause := recover(); cause != nil {
				panicked.Store(&cause)
			}
		}()
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			do(i)
		}
	}
	defer func() {
		if helpers.Wait(); panicked.Load() != nil {
			panic(*panicked.Load())
		}
	}()
	for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
		for spare := n - 1 - i; spare > 0 && Cores.TryTake(1); spare-- {
			helpers.Go(help)
		}
		do(i)
	}
}
