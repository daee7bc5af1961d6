package dispatch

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

// runOnCluster submits one pipeline for all orders, and learns what happened from receipts.
func (j Job[O]) runOnCluster(ctx context.Context, progress *progress) error {
	if err := runfolder.Put(ctx, j.Writer, j.Writer.Own(runfolder.OrdersName), j.Orders); err != nil {
		return err
	}
	if j.Progress != nil {
		watchCtx, stop := context.WithCancel(ctx)
		var watcher sync.WaitGroup
		defer watcher.Wait()
		defer stop()
		watcher.Go(func() { j.watchReceipts(watchCtx, progress) })
	}
	if j.Runner == "dataflow" {
		return j.runOnDataflow(ctx)
	}
	return j.runOnJobServer(ctx)
}

// ordersFn is a cluster's source of orders: those that the launcher left in the output folder.
type ordersFn[O Order] struct{ Writer runfolder.Writer }

func (f *ordersFn[O]) ProcessElement(ctx context.Context, _ []byte, emit func(O)) error {
	var orders []O
	err := runfolder.ReadJSON(ctx, f.Writer.Home().Join(runfolder.OrdersName), &orders)
	if err = cmp.Or(f.Writer.Check(ctx), err); err != nil {
		return chain.Mark(err)
	}
	for _, o := range orders {
		emit(o)
	}
	return nil
}

// Pending is the source of the orders that wait in the output folder.
func (j Job[O]) Pending(s beam.Scope) beam.PCollection {
	return beam.ParDo(s, &ordersFn[O]{j.Writer}, beam.Impulse(s))
}

func (j Job[O]) submit(ctx context.Context) (beam.PipelineResult, error) {
	if *jobopts.JobName == "" {
		*jobopts.JobName = fmt.Sprintf("xrph-%d", time.Now().UnixMilli())
	}
	orders := func(s beam.Scope) beam.PCollection { return beam.Reshuffle(s, j.Pending(s)) }
	result, err := beam.Run(ctx, j.Runner, j.Build(orders, 0))
	return result, j.failure(err)
}

// failure words the error of a job, or gives nil for nil.
func (j Job[O]) failure(err error) error {
	switch err, ours := chain.Unmark(err); {
	case err == nil:
		return nil
	case ours:
		return fmt.Errorf("the %s job failed: %w", j.Runner, err)
	default:
		return fmt.Errorf("the %s job failed; finished work is kept, and the same command resumes it: %w", j.Runner, err)
	}
}

// watchReceipts counts an order as done once its receipt is written anew.
func (j Job[O]) watchReceipts(ctx context.Context, progress *progress) {
	before, _ := runfolder.ReceiptStamps(ctx, j.Writer.Home()) // a listing that fails only blurs the progress
	for awaited := slices.Clone(j.Orders); pause(ctx, receiptInterval) == nil; {
		now, _ := runfolder.ReceiptStamps(ctx, j.Writer.Home())
		awaited = slices.DeleteFunc(awaited, func(o O) bool {
			done := now[o.Part()] != "" && now[o.Part()] != before[o.Part()]
			if done {
				progress.add(o.Size())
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
