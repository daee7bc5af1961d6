package cmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"xrph/internal/input/masks"
	"xrph/internal/store"
	"xrph/pipeline"
	_ "xrph/transforms" // registers xrph's own stages
)

// stageFlags are the flags that are short for the default graph.
type stageFlags struct {
	set  *pflag.FlagSet
	file string

	centre, filtration, spacing, foreground, threshold, objects, stack string
	unit, axes, channel, onlyLabels, background                        string

	tolerance, sholl                float64
	minArea, maxPixels, maxVertices int64
	fillHoles, largest, boundary    bool

	views viewFlags
}

// addStageFlags adds the flags that shape the intervals and, if tables is set, those that add tables.
func addStageFlags(command *cobra.Command, tables bool) *stageFlags {
	f := &stageFlags{set: pflag.NewFlagSet("stages", pflag.ContinueOnError)}
	s, limits := f.set, masks.Defaults()
	s.SortFlags, command.Flags().SortFlags = false, false
	s.StringVar(&f.centre, "centre", "centroid", "centroid, image, deepest or `X,Y[,Z]` in pixels")
	s.StringVar(&f.spacing, "spacing", "", "a pixel's size, `S` or SX,SY[,SZ] (default: a volume's header, or 1)")
	s.StringVar(&f.unit, "unit", "", "px, nm, um, mm, cm or m: the `UNIT` of --spacing, or to convert each file's calibration to")
	s.Float64Var(&f.tolerance, "tolerance", 0, "drop Ord and Rel intervals no longer than `T`")
	s.StringVar(&f.filtration, "filtration", "exact", "exact, or the paper's vertex approximation")
	s.StringVar(&f.objects, "objects", "whole", "whole, labels or components; each object gets its own centre")
	s.StringVar(&f.onlyLabels, "only-labels", "", "keep only the labels in a `LIST`, such as 1,4-7")
	s.StringVar(&f.background, "background", "", "a `LIST` of the values that are no object, such as 0,255")
	s.StringVar(&f.foreground, "foreground", limits.Foreground, "auto; bright or dark as shown; nonzero or zero as stored; or alpha")
	s.StringVar(&f.threshold, "threshold", limits.Threshold, "auto, otsu or a number")
	s.StringVar(&f.stack, "stack", "", "frames or volume, for pages whose axis the header does not name; slices, to make each folder a volume")
	s.StringVar(&f.axes, "axes", "", "name the stored axes, slowest first, with `LETTERS` such as TZYX")
	s.StringVar(&f.channel, "channel", "", "read channel `N`, counted from 0")
	s.Int64Var(&f.minArea, "min-area", 0, "remove components of fewer than `N` pixels")
	s.BoolVar(&f.fillHoles, "fill-holes", false, "make holes foreground")
	s.BoolVar(&f.largest, "largest", false, "keep only the largest component")
	f.views.add(s)
	if tables {
		s.BoolVar(&f.boundary, "boundary", false, "also write the boundary table")
		s.Float64Var(&f.sholl, "sholl", 0, "also write the sholl table, with circles or spheres `STEP` apart")
	}
	s.Int64Var(&f.maxPixels, "max-pixels", limits.MaxPixels, "refuse an image of over `N` pixels")
	s.Int64Var(&f.maxVertices, "max-vertices", limits.MaxVertices, "refuse a boundary of over `N` vertices")
	command.Flags().AddFlagSet(s)
	command.Flags().StringVar(&f.file, "pipeline", "", "take the stages from this YAML `FILE`, in place of the flags above")
	return f
}

// plan returns the checked graph of the pipeline file, or else of the flags.
func (f *stageFlags) plan(ctx context.Context) (*pipeline.Plan, error) {
	if f.file != "" {
		return f.planFromFile(ctx)
	}
	if err := f.views.check(); err != nil {
		return nil, err
	}
	plan, err := f.graph().Check()
	if err != nil {
		return nil, usageError{err}
	}
	return plan, f.checkCombination()
}

func (f *stageFlags) planFromFile(ctx context.Context) (plan *pipeline.Plan, err error) {
	f.set.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed {
			err = usagef("--%s does not go with --pipeline: set that option in %s", flag.Name, f.file)
		}
	})
	if err != nil {
		return nil, err
	}
	location, err := store.Parse(f.file)
	if err != nil {
		return nil, usageError{err}
	}
	text, _, err := store.Read(ctx, location)
	if err != nil {
		return nil, usageError{err}
	}
	graph, err := pipeline.ParseGraph(text)
	if err == nil {
		plan, err = graph.Check()
	}
	if err != nil {
		return nil, usagef("%s: %w", location, err)
	}
	return plan, nil
}

func (f *stageFlags) graph() pipeline.Graph {
	type options = map[string]any
	var g pipeline.Graph
	add := func(wanted bool, stage, from string, o options) {
		if wanted {
			g.Stages = append(g.Stages, pipeline.Step{Stage: stage, From: from, Options: o})
		}
	}
	add(true, "decode", "", options{
		"foreground": f.foreground, "threshold": f.threshold, "stack": f.stack, "labels": f.objects == "labels",
		"axes": f.axes, "channel": f.channel, "only_labels": f.onlyLabels, "background": f.background,
		"spacing": f.spacing, "unit": f.unit, "max_pixels": f.maxPixels, "max_vertices": f.maxVertices,
	})
	add(f.fillHoles, "fill_holes", "", nil)
	add(f.minArea != 0, "min_area", "", options{"pixels": f.minArea})
	add(f.largest, "largest", "", nil)
	add(true, "split", "", options{"objects": f.objects, "centre": f.centre})
	add(true, "trace", "", nil)
	add(true, "persist", "", options{"filtration": f.filtration})
	add(true, "reconstruct", "", options{"tolerance": f.tolerance})
	add(true, "intervals", "reconstruct", nil)
	add(true, "specimens", "reconstruct", nil)
	add(true, "features", "reconstruct", nil)
	add(f.set.Changed("sholl"), "sholl", "reconstruct", options{"step": f.sholl})
	add(f.boundary, "boundary", "persist", options{"tolerance": f.tolerance})
	g.Stages = append(g.Stages, f.views.steps(f.tolerance, f.filtration)...)
	return g
}

// checkCombination refuses flags that would fail every specimen. It tries them on one pixel or
// voxel, so that the stages themselves word the refusal.
func (f *stageFlags) checkCombination() error {
	if f.filtration != "vertex" {
		return nil // the exact one goes with everything
	}
	trial, dot := stageFlags{
		set: f.set, filtration: f.filtration, spacing: f.spacing, stack: f.stack, sholl: f.sholl, views: f.views,
		centre: "centroid", objects: "whole", foreground: "nonzero", threshold: "auto", maxPixels: 1 << 10, maxVertices: 1 << 10,
	}, "P5 1 1 255\n\xff"
	if f.stack == "volume" || f.stack == masks.AsSlices {
		trial.spacing, dot = "", dot+dot
	}
	plan, err := trial.graph().Check()
	if err != nil {
		return usageError{err}
	}
	if failure := firstFailure(plan, pipeline.Input{File: []byte(dot)}); failure != "" {
		return usagef("%s", strings.TrimPrefix(failure, ": "))
	}
	return nil
}
