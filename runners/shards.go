package runners

import (
	"slices"
	"sync"

	"xrph/internal/input/manifest"
)

// A shard is the unit of work, of output and of resuming.
type shard struct {
	Index   int
	Entries []manifest.Entry
}

// A small run has about minShards shards, to fill the cores. A large one has shards of maxShardSize
// inputs, to keep memory flat.
const (
	minShards    = 32
	maxShardSize = 64
)

// cut depends on the entries alone, so that every runner and every attempt agree.
func cut(entries []manifest.Entry) []shard {
	size := min((len(entries)+minShards-1)/minShards, maxShardSize)
	var shards []shard
	for chunk := range slices.Chunk(entries, max(size, 1)) {
		shards = append(shards, shard{len(shards), chunk})
	}
	return shards
}

func countEntries(shards []shard) (n int) {
	for _, s := range shards {
		n += len(s.Entries)
	}
	return n
}

// progress counts finished inputs for [Job.Progress].
type progress struct {
	mu          sync.Mutex
	report      func(done, total int)
	done, total int
}

func (p *progress) add(n int) {
	if p.report == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done += n
	p.report(p.done, p.total)
}
