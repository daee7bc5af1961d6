package budget

import (
	"os"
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

// SteerCollector keeps the heap near the budget, from the next Set on. That concerns the whole
// process, so it is for a main to call. GOMEMLIMIT overrules it.
func SteerCollector() {
	mu.Lock()
	defer mu.Unlock()
	collector.steered = os.Getenv("GOMEMLIMIT") == ""
}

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
