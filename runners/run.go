// Package runners launches a plan on Beam's direct runner, Prism, Flink or Dataflow, and commits
// its output so that a run can be stopped at any moment and resumed.
//
// The inputs are cut into shards. A shard's table files have fixed names and appear whole or not at
// all. Its receipt is written after them, and run.json after all receipts. Only receipts are
// trusted: a runner's word that a job succeeded is not.
package runners

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"xrph/internal/budget"
	"xrph/internal/input/manifest"
	"xrph/internal/store"
	"xrph/pipeline"
	"xrph/schemas"
)

// A Job is what to run, and where. Only Plan, Inputs and Out are required.
type Job struct {
	Plan   *pipeline.Plan
	Inputs []string // manifests, folders, bucket prefixes, globs and images
	Out    string   // a folder or bucket URL

	// Runner is direct (the default), prism, flink or dataflow. All but the first take their
	// settings from Beam's own flags.
	Runner    string
	Workers   int   // cores for the direct runner; default: all
	Memory    int64 // bytes that the workers of one process share; default: 2 GiB
	MaxLine   int   // bytes of a manifest's line; default: 1 MiB
	Overwrite bool  // remove an earlier run from Out, rather than resume it

	Progress func(done, total int) // counts inputs; never called twice at once
}

// A Summary is the outcome of a job.
type Summary struct {
	schemas.Run
	Resumed  int      // inputs that an earlier attempt had finished
	Skipped  int      // files that a folder or glob passed over
	Warnings []string // about the manifest
	DryRun   bool     // Dataflow's --dry_run: nothing was run or written
}

// Run does a job, or what an earlier attempt left of it. Specimens that fail are rows, not errors.
// Call beam.Init first.
func Run(ctx context.Context, job Job) (*Summary, error) {
	job.Runner = cmp.Or(job.Runner, "direct")
	job.Workers, job.Memory = cmp.Or(job.Workers, runtime.GOMAXPROCS(0)), cmp.Or(job.Memory, budget.Default)
	out, err := store.Parse(job.Out)
	if err != nil {
		return nil, err
	}
	listing, err := manifest.Load(ctx, job.Inputs, manifest.Options{MaxLine: job.MaxLine, Exclude: out})
	if err != nil {
		return nil, err
	}
	summary := &Summary{Skipped: listing.Skipped, Warnings: listing.Warnings}
	if err := checkReach(ctx, job.Runner, out, listing.Entries); err != nil {
		return nil, err
	}
	if summary.DryRun = isDryRun(job.Runner); summary.DryRun {
		_, err := submit(ctx, job, out)
		return summary, err
	}

	ledger, err := openLedger(ctx, job, out, listing.Entries)
	if err != nil {
		return nil, err
	}
	pending := ledger.pending()
	summary.Resumed = len(listing.Entries) - countEntries(pending)
	progress := &progress{report: job.Progress, total: len(listing.Entries)}
	progress.add(summary.Resumed)
	switch {
	case len(pending) == 0:
	case job.Runner == "direct":
		err = runLocally(ctx, job, ledger, progress)
	default:
		err = runOnCluster(ctx, job, ledger, progress)
	}
	if err != nil {
		return nil, err
	}
	summary.Run, err = ledger.complete(ctx)
	return summary, err
}

// checkReach fails early if a bucket of images turns us away, or if workers cannot see a location.
func checkReach(ctx context.Context, runner string, out store.Location, entries []manifest.Entry) error {
	const unreachable = "%s is on this machine, where Dataflow's workers cannot reach it: use a bucket"
	if runner == "dataflow" && out.IsLocal() {
		return fmt.Errorf(unreachable, out)
	}
	tried := map[store.Location]bool{}
	for _, e := range entries {
		bucket := e.Source
		bucket.Path = ""
		switch {
		case bucket.IsLocal() && runner == "dataflow":
			return fmt.Errorf(unreachable, e.Source)
		case !bucket.IsLocal() && !tried[bucket]:
			tried[bucket] = true
			if _, err := store.Stat(ctx, e.Source); stopsRun(ctx, err) {
				return err
			}
		}
	}
	return nil
}

// stopsRun tells a fault that would hit every input from one that belongs to a single file.
func stopsRun(ctx context.Context, err error) bool {
	return err != nil && (ctx.Err() != nil || errors.Is(err, store.ErrDenied) || errors.Is(err, store.ErrUnavailable))
}
