package runners

import (
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"

	"xrph/internal/runfolder"
)

// An agenda is what it takes to make a folder agree with the inputs.
type agenda struct {
	orders   []*order
	placed   map[string]bool // the ids that a shard has already
	amended  map[int]bool    // shards whose receipts have learnt something
	outdated []int           // shards that an earlier release wrote

	added, changed, removed, missing findings
}

// findings are inputs of one kind.
type findings struct {
	count int
	first string
}

func (f *findings) note(name string) {
	if f.count++; f.count == 1 {
		f.first = name
	}
}

func (a *agenda) shards() (shards []int) {
	for _, o := range a.orders {
		shards = append(shards, o.Shard)
	}
	return shards
}

func (a *agenda) countTasks() (n int) {
	for _, o := range a.orders {
		n += len(o.Tasks)
	}
	return n
}

// unplaced returns the entries that no shard has, in order.
func (l *launch) unplaced() (tasks []task) {
	for i, e := range l.entries {
		if !l.agenda.placed[e.ID] {
			tasks = append(tasks, task{e, l.digests[i]})
		}
	}
	return tasks
}

// A small run has about minShards shards, or a few for each of a cluster's slots. A large one has
// shards of maxShardSize inputs, so that a stop loses little.
const (
	minShards     = 32
	shardsPerSlot = 4
	maxShardSize  = 64
)

func (l *launch) shardSize() int {
	if l.record.ShardSize > 0 {
		return l.record.ShardSize
	}
	shards := max(minShards, shardsPerSlot**jobopts.Parallelism)
	return min((len(l.entries)+shards-1)/shards, maxShardSize)
}

// allot cuts tasks into shards, for the lowest numbers that are free. So a resumed run ends with the
// files of an undisturbed one. It returns the number of shards, among which it leaves no gap.
func (a *agenda) allot(receipts map[int]*runfolder.Receipt, tasks []task, size int) (shards int) {
	for shard := range receipts {
		shards = max(shards, shard+1)
	}
	for shard := 0; shard < shards || len(tasks) > 0; shard++ {
		o, n := &order{Shard: shard}, min(size, len(tasks))
		switch r := receipts[shard]; {
		case r == nil:
		case len(r.Entries) == 0 && n > 0 && !slices.Contains(a.shards(), shard):
			o.Earlier = r.Opened(nil) // all its specimens were removed
		default:
			continue
		}
		o.Tasks, tasks = tasks[:n], tasks[n:]
		a.orders, shards = append(a.orders, o), max(shards, shard+1)
	}
	return shards
}
