package runners

import (
	"cmp"
	"context"
	"runtime"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // the one runner that opens no socket
	"golang.org/x/sync/errgroup"
)

// shardsPerCore is how many shards are under way for each core. While one computes, the others wait
// for their reads and writes.
const shardsPerCore = 4

// runLocally runs the pipeline once for each shard on the direct runner, which is single-threaded.
func runLocally(ctx context.Context, job Job, l *ledger, progress *progress) error {
	// The live heap is small, so the collector would run every few masks. Bytes that are never touched
	// take no real memory, and space its runs out.
	defer runtime.KeepAlive(make([]byte, 16<<20))

	cores := make(chan struct{}, job.Workers)
	group, groupCtx := errgroup.WithContext(ctx)
	pending := l.pending()
	queue := make(chan shard, len(pending))
	for _, s := range pending {
		queue <- s
	}
	close(queue)
	for range min(shardsPerCore*job.Workers, len(pending)) {
		group.Go(func() error {
			p := build(job, l.out) // once for many shards: the turn says which
			for s := range queue {
				t := &turn{shard: s, cores: cores, progress: progress}
				_, err := direct.Execute(context.WithValue(groupCtx, turnKey{}, t), p)
				t.leaveCore()
				if err != nil {
					return cmp.Or(t.fault, err)
				}
				l.receipts[s.Index] = t.receipt
			}
			return nil
		})
	}
	err := group.Wait()
	return cmp.Or(ctx.Err(), err)
}

// A turn is what a local pipeline shares with the launcher, through its context. On a cluster there
// is none, and the methods of a nil turn do nothing.
type turn struct {
	shard    shard
	cores    chan struct{}
	hasCore  bool
	progress *progress
	receipt  *receipt
	fault    error // as it was before Beam wrapped it
}

type turnKey struct{}

func turnOf(ctx context.Context) *turn {
	t, _ := ctx.Value(turnKey{}).(*turn)
	return t
}

func (t *turn) takeCore() {
	if t != nil {
		t.cores <- struct{}{}
		t.hasCore = true
	}
}

func (t *turn) leaveCore() {
	if t != nil && t.hasCore {
		<-t.cores
		t.hasCore = false
	}
}

func (t *turn) inputDone() {
	if t != nil {
		t.progress.add(1)
	}
}

func (t *turn) committed(r *receipt) {
	if t != nil {
		t.receipt = r
	}
}

func (t *turn) fail(err error) error {
	if t != nil {
		t.fault = err
	}
	return err
}
