package cmd

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"xrph/internal/budget"
	"xrph/runners"
)

func newRun() *cobra.Command {
	command := &cobra.Command{
		Use:   "run INPUT... --out DIR|URL",
		Short: "Measure many masks, and write Parquet tables",
		Long: `Measure many masks, and write the intervals, specimens and features tables.

An INPUT is a manifest, a folder or bucket prefix, a glob, or an image. The same
command again resumes a run that was stopped, and retries its failed specimens.
With --sync it also takes in specimens that were added, changed or removed.
"xrph help beam" lists the flags for clusters.

Exit codes: 0 done, 1 failed, 2 bad usage, 3 done but some specimens failed.`,
		Example: `  xrph run masks/ --out results
  xrph run masks/ --out results --sync
  xrph run plates.csv --out results --spacing 0.65 --tolerance 1
  xrph run 'fields/*.tif' --out cells --objects labels --min-area 20
  xrph run neurons.csv --out results --centre deepest --sholl 5
  xrph run s3://lab/masks/ --out s3://lab/xrph --runner flink --endpoint localhost:8099`,
		Args: needs("a manifest, folder, glob or image", math.MaxInt),
	}
	var job runners.Job
	var memory string
	var verbose bool
	flags := command.Flags()
	flags.StringVarP(&job.Out, "out", "o", "", "the output's folder or bucket `URL` (required)")
	stages := addStageFlags(command, true)
	flags.BoolVar(&job.Sync, "sync", false, "add, redo and remove specimens until --out agrees with the inputs")
	flags.BoolVar(&job.Overwrite, "overwrite", false, "replace an earlier run in --out")
	flags.StringVar(&job.Runner, "runner", "direct", "direct, prism, flink or dataflow")
	flags.IntVar(&job.Workers, "workers", 0, "use `N` cores on the direct runner (default: all)")
	flags.IntVar(&job.ShardSize, "shard-size", 0, "put `N` inputs in each new shard (default: as recorded in --out, or up to 64)")
	flags.StringVar(&memory, "memory", "2GiB", "the `SIZE` of the budget that images and rows in progress share")
	flags.IntVar(&job.MaxLine, "max-line", 1<<20, "refuse a manifest line of over `N` bytes")
	flags.BoolVar(&verbose, "verbose", false, "show Beam's log")
	addBeamFlags(flags)

	command.RunE = func(command *cobra.Command, inputs []string) (err error) {
		if job.Memory, err = parseMemory(memory); err != nil {
			return err
		}
		if err := checkJob(command, job); err != nil {
			return err
		}
		if job.Plan, err = stages.plan(command.Context()); err != nil {
			return err
		}
		job.Inputs = inputs
		startBeam(command.ErrOrStderr(), verbose || job.Runner == "dataflow")
		return run(command, job)
	}
	return command
}

func parseMemory(text string) (int64, error) {
	bytes, err := humanize.ParseBytes(text)
	if err != nil || bytes < 1<<20 || bytes > math.MaxInt64 {
		return 0, usagef("--memory %q must be a size of 1MiB or more, such as %s", text, humanize.IBytes(budget.Default))
	}
	return int64(bytes), nil
}

func checkJob(command *cobra.Command, job runners.Job) error {
	switch {
	case job.Out == "":
		return usagef("run needs --out, a folder or bucket URL for the tables")
	case job.Workers < 0 || job.MaxLine < 0 || job.ShardSize < 0:
		return usagef("--workers, --max-line and --shard-size must not be negative")
	case job.Sync && job.Overwrite:
		return usagef("--sync keeps what is right and --overwrite keeps nothing: give one of them")
	}
	return checkBeamFlags(command.Flags(), job.Runner)
}

func run(command *cobra.Command, job runners.Job) error {
	stderr, start := command.ErrOrStderr(), time.Now()
	bar := newProgressBar(stderr, "inputs")
	if bar != nil {
		job.Progress = bar.show
	}
	summary, err := runners.Run(command.Context(), job)
	bar.clear()
	if err != nil {
		return explainStop(err, "finished shards are kept, and the same command resumes the run")
	}
	if summary.DryRun {
		fmt.Fprintln(stderr, dryRunNote)
		return nil
	}
	printSummary(stderr, summary, job.Out, time.Since(start))
	if summary.Counts.Failed > 0 {
		return errSomeFailed
	}
	return nil
}

const dryRunNote = "Dry run: the job above is valid, and was not submitted."

// explainStop says what is left after Ctrl-C, and passes any other error on.
func explainStop(err error, left string) error {
	if errors.Is(err, context.Canceled) {
		return fmt.Errorf("stopped; %s%s", left, strings.TrimPrefix(err.Error(), context.Canceled.Error()))
	}
	return err
}
