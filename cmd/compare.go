package cmd

import (
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"xrph/internal/compare"
	"xrph/internal/runfolder"
	"xrph/internal/store"
)

func newCompare() *cobra.Command {
	command := &cobra.Command{
		Use:   "compare RUN --out DIR|URL",
		Short: "Find each object's nearest neighbours, by the distance between diagrams",
		Long: `Find each object's nearest neighbours in a finished run, by exact Wasserstein or
bottleneck distance, and write the neighbours table. An earlier comparison in
--out is replaced.`,
		Example: `  xrph compare results --out results
  xrph compare results --out results --normalise size --tolerance 1 --neighbours 10
  xrph compare results --out all-pairs --order inf --neighbours 0`,
		Args: needs("the output folder of one run", 1),
	}
	var out string
	var o compare.Options
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&out, "out", "o", "", "the output's folder or bucket `URL` (required); may be RUN itself")
	flags.Float64Var(&o.Order, "order", 2, "the Wasserstein order `Q`, 1 or more, or inf for bottleneck")
	flags.IntVar(&o.Neighbours, "neighbours", 5, "keep the nearest `K` of each object; 0 keeps all pairs")
	flags.StringVar(&o.Normalise, "normalise", "none", "none, or size to divide radii by the radius of gyration")
	flags.Float64Var(&o.Tolerance, "tolerance", 0, "first drop Ord and Rel intervals no longer than `T`")
	flags.IntVar(&o.Workers, "workers", 0, "use `N` cores (default: all)")

	command.RunE = func(command *cobra.Command, args []string) error {
		if err := checkComparison(out, o); err != nil {
			return err
		}
		if o.Workers == 0 {
			o.Workers = runtime.GOMAXPROCS(0)
		}
		return runComparison(command, args[0], out, o)
	}
	return command
}

func checkComparison(out string, o compare.Options) error {
	switch {
	case out == "":
		return usagef("compare needs --out, a folder or bucket URL for the neighbours table")
	case !(o.Order >= 1):
		return usagef("--order %v must be 1 or more, or inf", o.Order)
	case o.Neighbours < 0 || o.Workers < 0:
		return usagef("--neighbours and --workers must not be negative")
	case o.Normalise != "none" && o.Normalise != "size":
		return usagef("--normalise %q must be none or size", o.Normalise)
	case !(o.Tolerance >= 0) || math.IsInf(o.Tolerance, 0):
		return usagef("--tolerance %v must be a finite number, 0 or more", o.Tolerance)
	}
	return nil
}

func runComparison(command *cobra.Command, run, out string, o compare.Options) error {
	ctx, stderr, start := command.Context(), command.ErrOrStderr(), time.Now()
	to, err := store.Parse(out)
	if err != nil {
		return err
	}
	folder, err := runfolder.Open(ctx, run)
	if err != nil {
		return err
	}
	bar := newProgressBar(stderr, "objects")
	record, err := compare.Run(ctx, folder, to, o, bar.show)
	bar.clear()
	if err != nil {
		return err
	}
	fmt.Fprintf(stderr, "%s compared, %s in %s.\n", count(record.Objects, "object"), count(record.Rows, "row"), time.Since(start).Round(time.Millisecond))
	if left := folder.Counts.Specimens - record.Objects; left > 0 {
		fmt.Fprintf(stderr, "Left out %s: failed, empty, or with no size to divide by.\n", count(left, "object"))
	}
	fmt.Fprintf(stderr, "A query to try in DuckDB:\n  SELECT * FROM %s WHERE rank = 1;\n", printable(sqlFiles(out, compare.Table)))
	return nil
}
