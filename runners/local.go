package runners

import (
	"cmp"
	"context"
	"runtime"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // the one runner that opens no socket
	"golang.org/x/sync/errgroup"

	"xrph/internal/chain"
)

// pipelinesPerCore is how many shards are under way for each core. While one computes, the others
// wait for their reads and writes.
const pipelinesPerCore = 4

// runLocally shares the orders among several pipelines, as the direct runner is single-threaded.
func (l *launch) runLocally(ctx context.Context, progress *progress) error {
	// The live heap is small, so the collector would run every few masks. Bytes that are never touched
	// take no real memory, and space its runs out.
	defer runtime.KeepAlive(make([]byte, 16<<20))

	queue := make(chan *order, len(l.agenda.orders))
	for _, o := range l.agenda.orders {
		queue <- o
	}
	close(queue)
	orders := func(s beam.Scope) beam.PCollection { return beam.ParDo(s, &queueFn{queue, progress}, beam.Impulse(s)) }
	group, groupCtx := errgroup.WithContext(ctx)
	for range min(pipelinesPerCore*l.Workers, len(l.agenda.orders)) {
		group.Go(func() error {
			_, err := direct.Execute(groupCtx, l.build(orders, l.Workers))
			err, _ = chain.Unmark(err)
			return err
		})
	}
	err := group.Wait()
	return cmp.Or(ctx.Err(), err)
}

// queueFn is the local source of orders. The direct runner encodes no DoFn, so it can hold a channel.
type queueFn struct {
	queue    <-chan *order
	progress *progress
}

func (f *queueFn) ProcessElement(_ []byte, emit func(order)) {
	for o := range f.queue {
		emit(*o) // returns once the shard is committed
		f.progress.add(len(o.Tasks))
	}
}
