package runners

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"

	"xrph/internal/chain"
	"xrph/internal/runfolder"
)

const receiptInterval = 2 * time.Second

// checkCluster finds what would stop a job, before the output folder is touched.
func (l *launch) checkCluster(ctx context.Context) error {
	if l.Runner == "direct" || len(l.agenda.orders) == 0 {
		return nil
	}
	if err := checkWorkerBinary(*jobopts.WorkerBinary); err != nil || l.Runner != "flink" {
		return err
	}
	return checkJobServer(ctx)
}

// runOnCluster submits one pipeline for all orders, and learns what happened from receipts.
func (l *launch) runOnCluster(ctx context.Context, progress *progress) error {
	if err := runfolder.Put(ctx, l.writer, runfolder.OrdersName, l.agenda.orders); err != nil {
		return err
	}
	if l.Progress != nil {
		watchCtx, stop := context.WithCancel(ctx)
		var watcher sync.WaitGroup
		defer watcher.Wait()
		defer stop()
		watcher.Go(func() { l.watchReceipts(watchCtx, progress) })
	}
	if l.Runner == "dataflow" {
		return l.runOnDataflow(ctx)
	}
	return l.runOnJobServer(ctx)
}

// ordersFn is a cluster's source of orders: those that the launcher left in the output folder.
type ordersFn struct{ Writer runfolder.Writer }

func (f *ordersFn) ProcessElement(ctx context.Context, _ []byte, emit func(order)) error {
	var orders []order
	err := runfolder.ReadJSON(ctx, f.Writer.Out.Join(runfolder.OrdersName), &orders)
	if err = cmp.Or(f.Writer.Check(ctx), err); err != nil {
		return chain.Mark(err)
	}
	for _, o := range orders {
		emit(o)
	}
	return nil
}

func (l *launch) submit(ctx context.Context) (beam.PipelineResult, error) {
	if *jobopts.JobName == "" {
		*jobopts.JobName = fmt.Sprintf("xrph-%d", time.Now().UnixMilli())
	}
	orders := func(s beam.Scope) beam.PCollection {
		return beam.Reshuffle(s, beam.ParDo(s, &ordersFn{l.writer}, beam.Impulse(s)))
	}
	result, err := beam.Run(ctx, l.Runner, l.build(orders, 0))
	return result, l.failure(err)
}

// failure words the error of a job, or gives nil for nil.
func (l *launch) failure(err error) error {
	switch err, ours := chain.Unmark(err); {
	case err == nil:
		return nil
	case ours:
		return fmt.Errorf("the %s job failed: %w", l.Runner, err)
	default:
		return fmt.Errorf("the %s job failed; finished shards are kept, and the same command resumes the run: %w", l.Runner, err)
	}
}

// watchReceipts counts a shard as done once its receipt is written anew.
func (l *launch) watchReceipts(ctx context.Context, progress *progress) {
	before, _ := runfolder.ReceiptStamps(ctx, l.writer.Out) // a listing that fails only blurs the progress
	for awaited := slices.Clone(l.agenda.orders); pause(ctx, receiptInterval) == nil; {
		now, _ := runfolder.ReceiptStamps(ctx, l.writer.Out)
		awaited = slices.DeleteFunc(awaited, func(o *order) bool {
			done := now[o.Shard] != "" && now[o.Shard] != before[o.Shard]
			if done {
				progress.add(len(o.Tasks))
			}
			return done
		})
	}
}

func pause(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
