package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"xrph/internal/compare/neighbours"
	"xrph/internal/runfolder"
	"xrph/schemas"
	"xrph/xrphcore"
)

// A name is the key that joins all tables.
type name struct {
	Specimen string `parquet:"specimen"`
	Object   int64  `parquet:"object"`
}

// An object is what a comparison keeps of a row of the specimens table, and what it is compared by.
type object struct {
	name
	dims     int
	gyration float64
	unit     string // "" if it is not known

	signature, views []float32
	diagram          *xrphcore.Diagram
	transform        *neighbours.Transform
}

// A source is a run, whose objects are numbered from 0 in the order of its specimens table.
type source struct {
	*runfolder.Folder
	Starts []int // the number of each shard's first object, and last the count of all
}

func (s source) count() int { return s.Starts[len(s.Starts)-1] }

// objectsIn returns those that were measured and, if they are to be divided by it, have a size.
func objectsIn(ctx context.Context, run *runfolder.Folder, shard int, o Options) (objects []*object, err error) {
	rows, err := runfolder.Shard[schemas.Specimen](ctx, run, "specimens", shard)
	for i := range rows {
		if next := objectOf(&rows[i]); rows[i].Status == schemas.StatusOK && (o.Normalise != "size" || next.gyration > 0) {
			objects = append(objects, next)
		}
	}
	return objects, err
}

func objectOf(row *schemas.Specimen) *object {
	o := &object{name: name{row.Specimen, row.Object}, dims: 2, gyration: *cmp.Or(row.Gyration, new(0.0)), unit: unitOf(row)}
	if row.Depth != nil {
		o.dims = 3
	}
	return o
}

// load returns a range of a source's objects, ready to be measured. Each core reads one shard at a time.
func (p *plan) load(ctx context.Context, from source, wanted neighbours.Range, cores int) ([]*object, error) {
	objects := make([]*object, wanted.Len())
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cores)
	for shard, start := range from.Starts[:from.Shards] {
		first, end := max(start, wanted.First), min(from.Starts[shard+1], wanted.End)
		if first >= end {
			continue
		}
		group.Go(func() error {
			all, err := objectsIn(ctx, from.Folder, shard, p.Options)
			if err = cmp.Or(ctx.Err(), err); err != nil {
				return err
			}
			if len(all) != from.Starts[shard+1]-start {
				return changed(from)
			}
			part := objects[first-wanted.First : end-wanted.First]
			copy(part, all[first-start:])
			if bases[p.By].barcodes {
				return p.loadBarcodes(ctx, from, shard, part)
			}
			return p.loadSignatures(ctx, from, shard, part)
		})
	}
	return objects, group.Wait()
}

func changed(from source) error {
	return fmt.Errorf("%s has changed during the comparison: compare again once that run is finished", from.Location)
}

func (p *plan) faultAt(from source, o *object, cause error) error {
	return fmt.Errorf("the %s table of %s, at %s: %w", bases[p.By].table, from.Location, o.Specimen, cause)
}

var errNoVector = errors.New("a vector is missing, or not as long as the others: run it again with --overwrite")

func (p *plan) loadSignatures(ctx context.Context, from source, shard int, objects []*object) error {
	columns := []string{"signature"} // the views are most of the table
	if p.By == "views" {
		columns = append(columns, "views")
	}
	names, lists, err := runfolder.ShardWithLists[name](ctx, from.Folder, "signatures", shard, columns...)
	if err != nil {
		return err
	}
	rows := make(map[name]int, len(names))
	for row, n := range names {
		rows[n] = row
	}
	for _, o := range objects {
		row, found := rows[o.name]
		if !found {
			return p.faultAt(from, o, errNoVector)
		}
		if o.signature = lists[0][row]; p.By == "views" {
			o.views = lists[1][row]
		}
	}
	return nil
}

// metric numbers the objects as they are given.
func (p *plan) metric(objects []*object) (neighbours.Metric, error) {
	align := neighbours.Alignment(p.Align)
	switch p.By {
	case "intervals":
		return neighbours.Barcodes{Diagrams: each(objects, func(o *object) *xrphcore.Diagram { return o.diagram }), Order: p.Options.Order}, nil
	case "ring", "heights":
		return neighbours.AlignedTransforms(each(objects, func(o *object) neighbours.Transform { return *o.transform }), p.Views, p.Options.Order, align), nil
	}
	if i := slices.IndexFunc(objects, func(o *object) bool {
		return len(o.signature) == 0 || len(o.signature) != len(objects[0].signature) ||
			p.By == "views" && len(o.views) == 0 || len(o.views) != len(objects[0].views)
	}); i >= 0 {
		return nil, fmt.Errorf("the signatures table, at %s: %w", objects[i].Specimen, errNoVector)
	}
	signatures := neighbours.Vectors(each(objects, func(o *object) []float32 { return o.signature }))
	if p.By == "views" {
		return neighbours.AlignedViews(signatures, each(objects, func(o *object) []float32 { return o.views }), p.Views, align), nil
	}
	return signatures, nil
}

func each[From, To any](all []From, take func(From) To) []To {
	taken := make([]To, len(all))
	for i, one := range all {
		taken[i] = take(one)
	}
	return taken
}
