// Package dispatch sends orders through a pipeline on Beam's direct runner, Prism, Flink or Dataflow.
// It is what a run and a comparison have in common. It never says that an order is done: only the
// order's receipt does.
package dispatch

import (
	"context"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"xrph/internal/runfolder"
	"xrph/internal/store"
)

// An Order is the work that ends in one receipt. It travels as JSON.
type Order interface {
	Part() int // the number of its files and its receipt
	Size() int // what it adds to the progress
}

// Register lets workers receive orders of one type. Call it from init.
func Register[O Order]() {
	register.DoFn3x1[context.Context, []byte, func(O), error](&ordersFn[O]{})
	register.Emitter1[O]()
	register.Emitter1[int]()
}

// A Source adds a collection of orders to a pipeline.
type Source func(beam.Scope) beam.PCollection

// A Job is orders, and the pipeline that carries them out.
type Job[O Order] struct {
	Runner string
	Writer runfolder.Writer
	Orders []O

	// Build returns the pipeline that every runner gets. Its size must not depend on the orders. With
	// cores at 0, a worker uses all that it has.
	Build func(orders Source, cores int) *beam.Pipeline

	Cores, Pipelines int // of the direct runner

	Progress func(done, total int) // may be nil
	Total    int                   // with what earlier attempts have done
}

// Run returns once the pipeline has ended. If ctx ends first, it cancels the job.
func (j Job[O]) Run(ctx context.Context) error {
	progress, done := &progress{report: j.Progress, total: j.Total}, j.Total
	for _, o := range j.Orders {
		done -= o.Size()
	}
	progress.add(done)
	switch {
	case len(j.Orders) == 0:
		return nil
	case j.Runner == "direct":
		return j.runLocally(ctx, progress)
	}
	return j.runOnCluster(ctx, progress)
}

// DryRun takes the place of Run where [IsDryRun].
func (j Job[O]) DryRun(ctx context.Context) error {
	_, err := j.submit(ctx)
	return err
}

// CheckCluster finds what would stop a job, before the output folder is touched.
func CheckCluster(ctx context.Context, runner string) error {
	if runner == "direct" {
		return nil
	}
	if err := checkWorkerBinary(*jobopts.WorkerBinary); err != nil || runner != "flink" {
		return err
	}
	return checkJobServer(ctx)
}

// CheckReach refuses a location that the runner's workers cannot see.
func CheckReach(runner string, location store.Location) error {
	if runner == "dataflow" && location.IsLocal() {
		return fmt.Errorf("%s is on this machine, where Dataflow's workers cannot reach it: use a bucket", location)
	}
	return nil
}
