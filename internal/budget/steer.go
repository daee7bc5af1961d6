package budget

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Left alone, Go's collector lets the heap grow to twice what is in use, and so to twice the budget.
// These are guarded by mu.
var collector struct {
	steered      bool
	floor, limit int64
}

// headroom is for the buffers that Parquet and zstd keep between files.
const headroom = 64 << 20

// Steer tunes Go's runtime, which concerns the whole process, so it is for a main to call first. It
// keeps the heap near the budget from the next Set on. And it lets one more thread run than there are
// cores, because Go is slow to replace one that waits for the disk. GOMEMLIMIT and GOMAXPROCS overrule it.
func Steer() {
	mu.Lock()
	defer mu.Unlock()
	if collector.steered = os.Getenv("GOMEMLIMIT") == ""; os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(AllCores() + 1)
		spareThreads = 1
	}
}

var spareThreads int

// AllCores returns how many cores the process has.
func AllCores() int { return runtime.GOMAXPROCS(0) - spareThreads }

// measureFloor notes, once, what the process holds before any work, such as a long manifest.
func measureFloor() {
	if collector.steered && collector.floor == 0 {
		heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		metrics.Read(heap)
		collector.floor = int64(heap[0].Value.Uint64()) + headroom
	}
}

// steer makes room for an image that exceeds its pool, which would else keep the collector running.
func steer() {
	limit := collector.floor
	for _, p := range []*Pool{Ahead, Files, Work} {
		limit += max(p.size, p.used+p.owed)
	}
	if collector.floor > 0 && limit != collector.limit {
		collector.limit = limit
		debug.SetMemoryLimit(limit)
	}
}
