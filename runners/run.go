// Package runners launches a plan on Beam's direct runner, Prism, Flink or Dataflow, so that a run
// can be stopped at any moment and resumed, and a collection can grow.
//
// The launcher holds the inputs against the receipts in the output folder, and gives an order for
// each shard that has work. One fused line of ParDos fetches an order's files, runs the stages and
// commits the shard. Only receipts are trusted: a runner's word that a job succeeded is not.
package runners

import (
	"cmp"
	"context"
	"slices"

	"xrph/internal/budget"
	"xrph/internal/dispatch"
	"xrph/internal/input/manifest"
	"xrph/internal/input/masks"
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

	Sync      bool // add, redo and remove specimens until Out agrees with the inputs
	ShardSize int  // inputs in each new shard; default: as Out records, or else up to 64
}

// A Summary is the outcome of a job.
type Summary struct {
	schemas.Run
	Resumed  int      // inputs that an earlier attempt had finished
	Skipped  int      // files that a folder or glob passed over
	Warnings []string // about the manifest, and the run as a whole
	DryRun   bool     // Dataflow's --dry_run: nothing was run or written

	Added, Changed, Removed int // inputs in which [Job.Sync] found a difference
}

// Run does a job, or what an earlier attempt left of it. Specimens that fail are rows, not errors.
// Call beam.Init first.
func Run(ctx context.Context, job Job) (*Summary, error) {
	job.Runner = cmp.Or(job.Runner, "direct")
	job.Workers, job.Memory = cmp.Or(job.Workers, budget.AllCores()), cmp.Or(job.Memory, budget.Default)
	out, err := store.Parse(job.Out)
	if err != nil {
		return nil, err
	}
	listing, err := manifest.Load(ctx, job.Inputs, manifest.Options{MaxLine: job.MaxLine, Exclude: out, Slices: readsSlices(job.Plan)})
	if err != nil {
		return nil, err
	}
	if err := checkReach(ctx, job.Runner, out, listing.Entries); err != nil {
		return nil, err
	}
	l, err := newLaunch(job, out, listing)
	if err != nil {
		return nil, err
	}
	summary := &Summary{Skipped: listing.Skipped, Warnings: listing.Warnings, DryRun: dispatch.IsDryRun(job.Runner)}
	if summary.DryRun {
		return summary, l.job(nil).DryRun(ctx)
	}
	if err := l.run(ctx); err != nil {
		return nil, err
	}
	l.sumUp(summary)
	return summary, nil
}

// readsSlices reports whether a folder of images is one input, and not many.
func readsSlices(plan *pipeline.Plan) bool {
	return slices.ContainsFunc(plan.Graph().Stages, func(s pipeline.Step) bool {
		return s.Stage == "decode" && s.Options["stack"] == masks.AsSlices
	})
}
