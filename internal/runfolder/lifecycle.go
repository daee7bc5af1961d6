package runfolder

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"xrph/internal/runfolder/tablefile"
	"xrph/schemas"
)

// In all that follows, a claim goes before what it vouches for, and the start record names every
// table file until that is gone. So a kill at any point loses track of nothing.

func (s *State) names(wanted func(name string) bool) []string {
	return slices.DeleteFunc(slices.Collect(maps.Keys(s.files)), func(name string) bool { return !wanted(name) })
}

func isAside(name string) bool { return strings.HasPrefix(name, asideFolder+"/") }

// Reopen makes a finished run unfinished.
func (w Writer) Reopen(ctx context.Context, s *State) error {
	if !s.Finished {
		return nil
	}
	if err := Put(ctx, w, startName, s.Record); err != nil {
		return err
	}
	return w.Withdraw(ctx)
}

// Start deletes what earlier attempts wrote of shards that have no receipt in s, and nothing else.
// Then it records what this attempt is to write.
func (w Writer) Start(ctx context.Context, s *State, record schemas.Run) error {
	receipts := s.names(func(name string) bool {
		shard, isReceipt := parseReceiptName(name)
		return isReceipt && s.Receipts[shard] == nil
	})
	parts := s.names(func(name string) bool {
		name = strings.TrimPrefix(name, asideFolder+"/")
		_, shard, _ := tablefile.ParseName(name)
		return s.wrote(name) && s.Receipts[shard] == nil
	})
	for _, names := range [][]string{receipts, parts} {
		if err := w.Delete(ctx, names...); err != nil {
			return err
		}
	}
	return Put(ctx, w, startName, record)
}

// SetAside moves away a table's files in these shards, if they lack its present columns, so that its
// folder never holds both kinds. [Writer.Carry] still finds them.
func (w Writer) SetAside(ctx context.Context, s *State, table, columns string, shards []int) error {
	for _, shard := range shards {
		name := tablefile.Name(table, shard)
		if _, inPlace := s.files[name]; !inPlace {
			continue
		}
		if moved, err := w.moveIfOther(ctx, name, columns); err != nil || !moved {
			return err // the files in one folder are alike
		}
	}
	return nil
}

func (w Writer) moveIfOther(ctx context.Context, name, columns string) (moved bool, err error) {
	spool, err := w.download(ctx, name)
	if err != nil {
		return false, err
	}
	defer func() { _ = spool.Close() }() // scratch
	file, err := tablefile.Open(spool.Content())
	if err == nil && tablefile.Columns(file.Schema()) == columns {
		return false, nil
	}
	if err := w.write(ctx, aside(name), spool.Content()); err != nil {
		return false, err
	}
	return true, w.Delete(ctx, name)
}

// Finish writes run.json, once it finds that w has done the ordered shards. It takes the receipts of
// the others from s, where it puts them all.
func (w Writer) Finish(ctx context.Context, s *State, record *schemas.Run, ordered []int) error {
	fresh, err := readReceipts(ctx, w.Out, ordered)
	if err == nil {
		err = s.list(ctx)
	}
	if err != nil {
		return err
	}
	for i, r := range fresh {
		if s.Receipts[ordered[i]] = r; r != nil && r.Attempt != w.Attempt {
			s.Receipts[ordered[i]] = nil
		}
	}
	digest := sha256.New()
	for shard := range record.Shards {
		r := s.Receipts[shard]
		if r == nil || r.IsOpen() || !s.Holds(shard, r) {
			return w.unfinished(ctx, shard)
		}
		fmt.Fprintln(digest, r.Checksums)
	}
	total := s.Total()
	record.Counts, record.Notes, record.TablesDigest = total.Counts, total.Notes, fmt.Sprintf("%.16x", digest.Sum(nil))
	if err := w.Delete(ctx, s.names(func(name string) bool { return isAside(name) || name == OrdersName || name == JobName })...); err != nil {
		return err
	}
	return Put(ctx, w, RecordName, record)
}

func (w Writer) unfinished(ctx context.Context, shard int) error {
	if err := w.Check(ctx); errors.Is(err, errReplaced) {
		return err
	}
	return fmt.Errorf("the job ended without finishing %s, as when it is cancelled: run the same command again to resume",
		w.Out.Join(tablefile.Name(specimensTable, shard)))
}
