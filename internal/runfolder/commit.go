package runfolder

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"xrph/internal/budget"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
)

// Commit writes a shard's files, and then its receipt, which it completes from them. Doing so twice
// changes nothing.
func (w Writer) Commit(ctx context.Context, shard int, r *Receipt, files map[string]*store.Spool) (err error) {
	if r.Tally, err = tallyOf(files[specimensTable].Content()); err != nil {
		return err
	}
	r.Sizes, r.Checksums = map[string]int64{}, map[string]uint32{}
	for table, file := range files {
		r.Sizes[table], r.Checksums[table] = file.Content().Size(), file.Checksum()
	}
	tables := slices.Collect(maps.Keys(files))
	err = budget.Each(ctx, len(tables), func(ctx context.Context, i int) error {
		return w.write(ctx, tablefile.Name(tables[i], shard), files[tables[i]].Content())
	})
	if err == nil {
		err = w.Sign(ctx, shard, r)
	}
	if errors.Is(err, errReplaced) && !w.Out.IsLocal() {
		return errors.Join(err, w.retract(ctx, shard, r))
	}
	return err
}

// retract undoes an upload that was on its way while another run took over, since a bucket cannot
// call one back. If it replaced a file of the new run, that run is no longer complete.
func (w Writer) retract(ctx context.Context, shard int, mine *Receipt) error {
	found, err := readReceipts(ctx, w.Home(), []int{shard})
	if err != nil || found[0] != nil && found[0].IsOpen() {
		return err // the files of an open receipt are replaced anyway
	}
	for table, checksum := range mine.Checksums {
		part := w.Out.Join(tablefile.Name(table, shard))
		there, err := store.Download(ctx, part, w.Out)
		isMine := err == nil && there.Checksum() == checksum
		_ = there.Close() // scratch
		if isMine && (found[0] == nil || found[0].Checksums[table] != checksum) {
			if err := errors.Join(store.Delete(ctx, w.Out.Join(w.recordName())), store.Delete(ctx, part)); err != nil {
				return err
			}
		}
	}
	return nil
}

// Carry finds the rows of these entries in a shard's present files, by table, and calls use with them.
func (w Writer) Carry(ctx context.Context, shard int, tables []string, entries []Entry, use func(map[string][]tablefile.Span) error) error {
	if len(entries) == 0 {
		return use(nil)
	}
	wanted, missing, counted := map[string]bool{}, int64(0), true
	for _, e := range entries {
		missing, counted = missing+e.Rows, counted && e.Rows > 0
		for _, specimen := range e.specimens() {
			wanted[specimen] = true
		}
	}
	carried := map[string][]tablefile.Span{}
	for _, table := range tables {
		spool, err := w.download(ctx, tablefile.Name(table, shard))
		if err != nil {
			return err
		}
		defer func() { _ = spool.Close() }() // scratch
		spans, err := spansIn(spool)
		if err != nil {
			return damaged(w.Out.Join(tablefile.Name(table, shard)), err)
		}
		carried[table] = slices.DeleteFunc(spans, func(s tablefile.Span) bool { return !wanted[s.Specimen] })
		for _, s := range carried[table] {
			missing -= s.Rows
		}
	}
	if counted && missing != 0 {
		return damaged(w.Out.Join(tablefile.Name(specimensTable, shard)), errors.New("a table's specimen column disagrees with the shard's receipt"))
	}
	return use(carried)
}

func (w Writer) download(ctx context.Context, part string) (*store.Spool, error) {
	spool, err := store.Download(ctx, w.Out.Join(part), w.Scratch())
	if errors.Is(err, store.ErrNotFound) {
		return store.Download(ctx, w.Out.Join(aside(part)), w.Scratch())
	}
	return spool, err
}

// Scratch returns the place for spools.
func (w Writer) Scratch() store.Location { return w.Out.Join(StateFolder) }

func spansIn(spool *store.Spool) ([]tablefile.Span, error) {
	file, err := tablefile.Open(spool.Content())
	if err != nil {
		return nil, err
	}
	return tablefile.BySpecimen(file)
}

func damaged(part store.Location, cause error) error {
	return fmt.Errorf("%s is damaged (%w): delete it and run the same `xrph run` again", part, cause)
}
