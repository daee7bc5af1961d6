package compare

import (
	"context"
	"encoding/json"
	"fmt"

	"xrph/internal/compare/neighbours"
	"xrph/internal/runfolder"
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

func (p *plan) loadBarcodes(ctx context.Context, from source, shard int, objects []*object) error {
	rows, err := runfolder.Shard[bar](ctx, from.Folder, bases[p.By].table, shard)
	if err != nil {
		return err
	}
	owned := byOwner(rows)
	for _, o := range objects {
		scale := o.unitIn(p.Unit)
		views, err := byView(owned[o.name], max(1, p.Views), p.Tolerance*scale)
		if err != nil {
			return p.faultAt(from, o, err)
		}
		if p.Normalise == "size" {
			scale = o.gyration
		}
		if p.By == "intervals" {
			o.diagram = xrphcore.NewDiagram(views[0], scale)
		} else {
			o.transform = new(neighbours.NewTransform(views, o.dims, scale))
		}
	}
	return nil
}

// byOwner cuts up rows that are sorted by specimen and object.
func byOwner(rows []bar) map[name][]bar {
	owned := map[name][]bar{}
	for len(rows) > 0 {
		owner, n := rows[0].owner(), 1
		for n < len(rows) && rows[n].owner() == owner {
			n++
		}
		owned[owner], rows = rows[:n], rows[n:]
	}
	return owned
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
func (c collection) rig(stage string) (shared rig, err error) {
	for i, from := range c {
		own, err := rigIn(from.Graph, stage)
		if err != nil {
			return shared, fmt.Errorf("%s: %w: run it again with --overwrite", from.Location, err)
		}
		if i > 0 && own != shared {
			return shared, fmt.Errorf("%s was run with %v and %s with %v: run one of them again with the other's flags",
				c[0].Location, shared, from.Location, own)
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
