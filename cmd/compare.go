package cmd

import (
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"xrph/internal/compare"
	"xrph/internal/runfolder"
	"xrph/internal/store"
)

// A comparison is what `xrph compare` was asked for.
type comparison struct {
	run, against, out string
	compare.Options
}

func newCompare() *cobra.Command {
	command := &cobra.Command{
		Use:   "compare RUN --out DIR|URL",
		Short: "Find each object's nearest neighbours, by signature or by barcodes",
		Long: `Find each object's exact nearest neighbours in a finished run, or in another one,
and write the neighbours table. An earlier comparison in --out is replaced.

  --by        compares                                    needs a run with
  intervals   the barcodes from one centre
  signature   shapes, whatever their size and turn        --signature
  views       the same, and finds the turn (2D)           --signature
  ring        the barcodes from a ring of centres         --ring N
  heights     the barcodes of heights in many directions  --directions N`,
		Example: `  xrph compare results --out results --by signature
  xrph compare new --against reference --out new --by views
  xrph compare results --out results --normalise size --tolerance 1 --neighbours 10
  xrph compare results --out all-pairs --by heights --align none --neighbours 0`,
		Args: needs("the output folder of one run", 1),
	}
	var c comparison
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&c.out, "out", "o", "", "the output's folder or bucket `URL` (required); may be RUN itself")
	flags.StringVar(&c.By, "by", "intervals", "intervals, signature, views, ring or heights")
	flags.StringVar(&c.against, "against", "", "find the neighbours in this other `RUN`")
	flags.StringVar(&c.Align, "align", "", "none, turn or mirror, for views, ring and heights (default: mirror; in 3D, none)")
	flags.IntVar(&c.Neighbours, "neighbours", 5, "keep the nearest `K` of each object; 0 keeps all pairs")
	flags.Float64Var(&c.Order, "order", 2, "the Wasserstein order `Q`, 1 or more, or inf for bottleneck")
	flags.StringVar(&c.Normalise, "normalise", "none", "none, or size to divide radii by the radius of gyration")
	flags.Float64Var(&c.Tolerance, "tolerance", 0, "first drop Ord and Rel intervals no longer than `T`")
	flags.IntVar(&c.Workers, "workers", 0, "use `N` cores (default: all)")

	command.RunE = func(command *cobra.Command, args []string) error {
		c.run = args[0]
		switch err := c.Check(); {
		case c.out == "":
			return usagef("compare needs --out, a folder or bucket URL for the neighbours table")
		case c.against == "" && flags.Changed("against"):
			return usagef("--against needs the output folder of a run")
		case err != nil:
			return usageError{err}
		}
		return c.do(command)
	}
	return command
}

func (c comparison) do(command *cobra.Command) error {
	ctx, stderr, start := command.Context(), command.ErrOrStderr(), time.Now()
	to, err := store.Parse(c.out)
	if err != nil {
		return err
	}
	run, err := runfolder.Open(ctx, c.run)
	if err != nil {
		return err
	}
	var against *runfolder.Folder
	offered := run.Counts.Specimens
	if c.against != "" {
		if against, err = runfolder.Open(ctx, c.against); err != nil {
			return err
		}
		offered += against.Counts.Specimens
	}
	bar := newProgressBar(stderr, "objects")
	record, err := compare.Run(ctx, run, against, to, c.Options, bar.show)
	bar.clear()
	if err != nil {
		return err
	}
	c.summarise(stderr, record, offered, time.Since(start))
	return nil
}

func (c comparison) summarise(w io.Writer, record *compare.Record, offered int64, took time.Duration) {
	var with string
	if c.against != "" {
		with = " with " + count(record.AgainstObjects, "other")
	}
	fmt.Fprintf(w, "%s compared%s, %s in %s.\n", count(record.Objects, "object"), with, count(record.Rows, "row"), took.Round(time.Millisecond))
	if left := offered - record.Objects - record.AgainstObjects; left > 0 {
		fmt.Fprintf(w, "Left out %s: failed, empty, or with no size to divide by.\n", count(left, "object"))
	}
	if record.Warning != "" {
		fmt.Fprintf(w, "warning: %s\n", printable(record.Warning))
	} else if record.Unit != "" && record.Normalise != "size" {
		fmt.Fprintf(w, "Distances are in %s.\n", record.Unit)
	}
	fmt.Fprintf(w, "A query to try in DuckDB:\n  SELECT * FROM %s WHERE rank = 1;\n", printable(sqlFiles(c.out, runfolder.NeighboursTable)))
}
