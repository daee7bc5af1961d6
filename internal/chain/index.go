package chain

import (
	"cmp"
	"slices"

	"xrph/schemas"
)

// An index says whose each stretch of rows is, so that rows can be written as they come, and be put
// in order or dropped afterwards.
type index struct {
	blocks []block
	owners []owner
	stops  []stop
}

// A block is one object's rows of one table. A shard can have a million, so they are small.
type block struct {
	object, first int64
	rows, table   int32
	owner         int32
	stop          int32 // from 1, if this is the row of an object that stopped
}

type owner struct {
	specimen string
	entry    int
}

type stop struct {
	failed  bool
	message string
}

// add notes that e's rows are those of b.
func (x *index) add(e Element, b block) {
	if o, n := (owner{e.Row.Specimen, e.Entry}), len(x.owners); n == 0 || x.owners[n-1] != o {
		x.owners = append(x.owners, o)
	}
	b.object, b.owner = e.Row.Object, int32(len(x.owners)-1)
	if e.Stopped {
		x.stops = append(x.stops, stop{e.Row.Status == schemas.StatusFailed, e.Row.Message})
		b.stop = int32(len(x.stops))
	}
	x.blocks = append(x.blocks, b)
}

// settle puts the blocks in the order of the tables, by specimen and object. An object that stopped
// anywhere keeps one row that says so, and no other.
func (x *index) settle() {
	slices.SortStableFunc(x.blocks, func(a, b block) int {
		if order := x.compareObjects(a, b); order != 0 {
			return order
		}
		return cmp.Compare(x.rank(a), x.rank(b))
	})
	settled := x.blocks[:0]
	for _, b := range x.blocks {
		if n := len(settled); n == 0 || settled[n-1].stop == 0 || x.compareObjects(settled[n-1], b) != 0 {
			settled = append(settled, b)
		}
	}
	x.blocks = settled
}

func (x *index) compareObjects(a, b block) int {
	p, q := x.owners[a.owner], x.owners[b.owner]
	return cmp.Or(cmp.Compare(p.specimen, q.specimen), cmp.Compare(a.object, b.object), cmp.Compare(p.entry, q.entry))
}

// rank sorts a failure before an empty object, and that before any rows.
func (x *index) rank(b block) string {
	switch {
	case b.stop == 0:
		return "2"
	case x.stops[b.stop-1].failed:
		return "0" + x.stops[b.stop-1].message
	}
	return "1" + x.stops[b.stop-1].message
}
