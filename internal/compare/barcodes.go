package compare

import (
	"context"
	"encoding/json"
	"fmt"

	"xrph/internal/compare/neighbours"
	"xrph/xrphcore"
)

// bar is the columns that a distance needs, of the intervals, ring or heights table.
type bar struct {
	Specimen string  `parquet:"specimen"`
	Object   int64   `parquet:"object"`
	Class    string  `parquet:"class"`
	Degree   int32   `parquet:"degree"`
	Birth    float64 `parquet:"birth"`
	Death    float64 `parquet:"death"`
	View     int32   `parquet:"view"` // 0 in the intervals table, which has no such column
}

func (b bar) owner() name { return name{b.Specimen, b.Object} }

// eachBarcode shows visit every object's intervals by view, with what its radii are to be divided by.
func (c *collection) eachBarcode(ctx context.Context, r *Record, views int, visit func(i int, views [][]xrphcore.Interval, scale float64)) error {
	return eachObject(ctx, c, bases[r.By].table, func(i int, bars []bar) error {
		scale := c.objects[i].unitIn(r.Unit)
		intervals, err := byView(bars, views, r.Tolerance*scale)
		if err != nil {
			return err
		}
		if r.Normalise == "size" {
			scale = c.objects[i].gyration
		}
		visit(i, intervals, scale)
		return nil
	})
}

func byView(bars []bar, views int, tolerance float64) ([][]xrphcore.Interval, error) {
	intervals := make([][]xrphcore.Interval, views)
	for _, b := range bars {
		v := xrphcore.Interval{Degree: int(b.Degree)}
		if err := v.Class.UnmarshalText([]byte(b.Class)); err != nil {
			return nil, err
		}
		if b.View < 0 || int(b.View) >= views {
			return nil, fmt.Errorf("view %d is none of the run's %d: run it again with --overwrite", b.View, views)
		}
		if v.Birth.Radius, v.Death.Radius = b.Birth, b.Death; v.Class.Essential() || v.Lifetime() > tolerance {
			intervals[b.View] = append(intervals[b.View], v)
		}
	}
	return intervals, nil
}

func (c *collection) loadBarcodes(ctx context.Context, r *Record) (neighbours.Metric, error) {
	metric := neighbours.Barcodes{Diagrams: make([]*xrphcore.Diagram, len(c.objects)), Order: r.Options.Order}
	return metric, c.eachBarcode(ctx, r, 1, func(i int, views [][]xrphcore.Interval, scale float64) {
		metric.Diagrams[i] = xrphcore.NewDiagram(views[0], scale)
	})
}

func (c *collection) loadTransforms(ctx context.Context, r *Record) (neighbours.Metric, error) {
	rig, err := c.rig(bases[r.By].table)
	if err != nil {
		return nil, err
	}
	r.Views = rig.Views
	all := make([]neighbours.Transform, len(c.objects))
	err = c.eachBarcode(ctx, r, rig.Views, func(i int, views [][]xrphcore.Interval, scale float64) {
		all[i] = neighbours.NewTransform(views, c.objects[i].dims, scale)
	})
	return neighbours.AlignedTransforms(all, rig.Views, r.Options.Order, neighbours.Alignment(r.Align)), err
}

// A rig is the options that place a run's views.
type rig struct {
	Views int
	Reach float64 // 0 for heights
}

func (r rig) String() string {
	if r.Reach == 0 {
		return fmt.Sprintf("--directions %d", r.Views)
	}
	return fmt.Sprintf("--ring %d --ring-reach %g", r.Views, r.Reach)
}

// rig returns the rig that all the runs must share.
func (c *collection) rig(stage string) (shared rig, err error) {
	for i, from := range c.sources {
		own, err := rigIn(from.Graph, stage)
		if err != nil {
			return shared, fmt.Errorf("%s: %w: run it again with --overwrite", from.Location, err)
		}
		if i > 0 && own != shared {
			return shared, fmt.Errorf("%s was run with %v and %s with %v: run one of them again with the other's flags",
				c.sources[0].Location, shared, from.Location, own)
		}
		shared = own
	}
	return shared, nil
}

func rigIn(record json.RawMessage, stage string) (found rig, err error) {
	var graph struct {
		Stages []struct {
			Stage   string
			Options json.RawMessage
		}
	}
	err = json.Unmarshal(record, &graph)
	for _, step := range graph.Stages {
		if step.Stage == stage {
			err = json.Unmarshal(step.Options, &found)
		}
	}
	if err != nil || found.Views < 1 {
		return found, fmt.Errorf("its record does not say how many views the %s table has", stage)
	}
	return found, nil
}
