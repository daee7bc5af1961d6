package compare

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"xrph/internal/compare/neighbours"
	"xrph/internal/runfolder"
	"xrph/schemas"
)

// A name is the key that joins all tables.
type name struct {
	Specimen string
	Object   int64
}

// An object is what a comparison keeps of a row of the specimens table.
type object struct {
	name
	dims     int
	gyration float64
	unit     string // "" if it is not known
}

// A source is a run, and the numbers that its objects have in a collection.
type source struct {
	*runfolder.Folder
	neighbours.Range
	shardEnds []int
}

// A collection numbers the objects of one run or two, in the order of their specimens tables.
type collection struct {
	objects []object
	sources []source
}

// add takes the objects that were measured and, if they are to be divided by it, have a size.
func (c *collection) add(ctx context.Context, run *runfolder.Folder, o Options) error {
	if by := bases[o.By]; !slices.Contains(run.Tables, by.table) {
		return fmt.Errorf("%s has no %s table to compare --by %s: run it again with %s and --overwrite", run.Location, by.table, o.By, by.flag)
	}
	from := source{Folder: run, Range: neighbours.Range{First: len(c.objects)}}
	for shard := range run.Shards {
		rows, err := runfolder.Shard[schemas.Specimen](ctx, run, "specimens", shard)
		if err != nil {
			return err
		}
		for i := range rows {
			if next := objectOf(&rows[i]); rows[i].Status == schemas.StatusOK && (o.Normalise != "size" || next.gyration > 0) {
				c.objects = append(c.objects, next)
			}
		}
		from.shardEnds = append(from.shardEnds, len(c.objects))
	}
	from.End = len(c.objects)
	c.sources = append(c.sources, from)
	return nil
}

func objectOf(row *schemas.Specimen) object {
	o := object{name{row.Specimen, row.Object}, 2, *cmp.Or(row.Gyration, new(0.0)), unitOf(row)}
	if row.Depth != nil {
		o.dims = 3
	}
	return o
}

// dims returns the one dimension of all the objects, whose views could not be paired otherwise.
func (c *collection) dims(by string) (int, error) {
	first := c.objects[0]
	if i := slices.IndexFunc(c.objects, func(o object) bool { return o.dims != first.dims }); i >= 0 {
		return 0, fmt.Errorf("%s is %dD and %s is %dD, which cannot be compared --by %s: give images and volumes a run each",
			first.Specimen, first.dims, c.objects[i].Specimen, c.objects[i].dims, by)
	}
	return first.dims, nil
}

// eachObject shows visit every object's number with its rows of a table. It reads one shard at a
// time, so that only what visit keeps adds up in memory.
func eachObject[Row interface{ owner() name }](ctx context.Context, c *collection, table string, visit func(i int, rows []Row) error) error {
	i := 0
	for _, from := range c.sources {
		for shard, end := range from.shardEnds {
			rows, err := runfolder.Shard[Row](ctx, from.Folder, table, shard)
			if err != nil {
				return err
			}
			for owned := byOwner(rows); i < end; i++ {
				if err := visit(i, owned[c.objects[i].name]); err != nil {
					return fmt.Errorf("the %s table of %s, at %s: %w", table, from.Location, c.objects[i].Specimen, err)
				}
			}
		}
	}
	return nil
}

// byOwner cuts up rows that are sorted by specimen and object.
func byOwner[Row interface{ owner() name }](rows []Row) map[name][]Row {
	owned := map[name][]Row{}
	for len(rows) > 0 {
		owner, n := rows[0].owner(), 1
		for n < len(rows) && rows[n].owner() == owner {
			n++
		}
		owned[owner], rows = rows[:n], rows[n:]
	}
	return owned
}
