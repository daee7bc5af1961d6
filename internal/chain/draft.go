package chain

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"reflect"
	"slices"
	"unsafe"

	"xrph/internal/budget"
	"xrph/internal/runfolder"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
)

// A Draft is a shard's table files while they are written. Rows go to their writers as they come.
// A file is written a second time only if its rows came out of order, or some must go or be added.
type Draft struct {
	index
	tables  []*draftTable
	scratch store.Location
	owed    int64 // to the memory budget
}

type draftTable struct {
	*Stage
	spool  *store.Spool
	writer *tablefile.Writer
}

// NewDraft starts a file for each table. Large ones wait in scratch, if that is a local folder.
func NewDraft(tables []string, scratch store.Location) (*Draft, error) {
	d := &Draft{scratch: scratch}
	for _, name := range tables {
		stage, err := findOnWorker(name)
		if err != nil {
			return nil, err
		}
		spool := store.NewSpool(scratch)
		d.tables = append(d.tables, &draftTable{stage, spool, stage.Table.NewWriter(spool)})
	}
	return d, nil
}

// Add writes the rows of an element that has left the chain.
func (d *Draft) Add(e Element) error {
	i := slices.IndexFunc(d.tables, func(t *draftTable) bool { return t.Name == e.Step })
	t, rows := d.tables[i], reflect.ValueOf(e.Value.data)
	d.add(e, block{table: int32(i), first: t.writer.Rows(), rows: int32(rows.Len())})
	d.owe(int64(rows.Len()) * int64(rows.Type().Elem().Size()))
	defer d.owe(0)
	return t.blame(t.writer.Write(e.Value.data))
}

func (t *draftTable) blame(err error) error {
	if err != nil {
		return fmt.Errorf("writing the table %s: %w", t.Name, err)
	}
	return nil
}

// owe counts the draft towards the memory budget, in whole MiB, with so many bytes of rows besides.
func (d *Draft) owe(bytes int64) {
	bytes += int64(cap(d.blocks)) * int64(unsafe.Sizeof(block{}))
	for _, t := range d.tables {
		bytes += t.writer.Buffered()
	}
	if bytes &^= 1<<20 - 1; bytes != d.owed {
		budget.Work.Owe(bytes - d.owed)
		d.owed = bytes
	}
}

// Settle follows the last Add. It returns what became of each entry.
func (d *Draft) Settle() map[int]runfolder.Outcome {
	d.settle()
	outcomes := map[int]runfolder.Outcome{}
	for _, b := range d.blocks {
		who := d.owners[b.owner]
		o := outcomes[who.entry]
		if n := len(o.Specimens); n == 0 || o.Specimens[n-1] != who.specimen {
			o.Specimens = append(o.Specimens, who.specimen)
		}
		switch o.Rows += int64(b.rows); {
		case b.stop > 0 && d.stops[b.stop-1].failed:
			o.Failed++
			o.Faults = crc32.Update(o.Faults, crc32.IEEETable, []byte(d.stops[b.stop-1].message))
		case d.tables[b.table].Name == Specimens:
			o.Good++
		}
		outcomes[who.entry] = o
	}
	return outcomes
}

// Forget drops the rows of an entry.
func (d *Draft) Forget(entry int) {
	d.blocks = slices.DeleteFunc(d.blocks, func(b block) bool { return d.owners[b.owner].entry == entry })
}

// Finish follows Settle. It returns each table's file, with the rows of other files that are to be
// carried into it. The files last until Close.
func (d *Draft) Finish(carried map[string][]tablefile.Span) (map[string]*store.Spool, error) {
	files := map[string]*store.Spool{}
	for i, t := range d.tables {
		if err := d.finish(t, d.spans(i), carried[t.Name]); err != nil {
			return nil, t.blame(err)
		}
		files[t.Name] = t.spool
	}
	return files, nil
}

// spans returns the rows that a table keeps, in their final order.
func (d *Draft) spans(table int) (spans []tablefile.Span) {
	for _, b := range d.blocks {
		switch specimen, n := d.owners[b.owner].specimen, len(spans); {
		case int(b.table) != table || b.rows == 0:
		case n > 0 && spans[n-1].Specimen == specimen && spans[n-1].First+spans[n-1].Rows == b.first:
			spans[n-1].Rows += int64(b.rows)
		default:
			spans = append(spans, tablefile.Span{Specimen: specimen, First: b.first, Rows: int64(b.rows)})
		}
	}
	return spans
}

func (d *Draft) finish(t *draftTable, own, carried []tablefile.Span) error {
	if err := t.writer.Close(); err != nil || len(carried) == 0 && isWhole(own, t.writer.Rows()) {
		return err
	}
	first := t.spool
	t.spool = store.NewSpool(d.scratch)
	defer func() { _ = first.Close() }() // it is only read from here on
	file, err := tablefile.Open(first.Content())
	if err != nil {
		return err
	}
	for i := range own {
		own[i].File = file
	}
	all := slices.Concat(own, carried)
	slices.SortStableFunc(all, func(a, b tablefile.Span) int { return cmp.Compare(a.Specimen, b.Specimen) })
	w := t.Table.NewWriter(t.spool)
	return errors.Join(w.Splice(all), w.Close())
}

// isWhole reports whether spans are all of a file's rows, as they stand.
func isWhole(spans []tablefile.Span, rows int64) bool {
	var at int64
	for _, s := range spans {
		if s.First != at {
			return false
		}
		at += s.Rows
	}
	return at == rows
}

// Close frees the draft's files and its share of the budget.
func (d *Draft) Close() {
	for _, t := range d.tables {
		_ = t.spool.Close() // scratch
	}
	budget.Work.Owe(-d.owed)
	*d = Draft{}
}
