package runfolder

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"xrph/internal/budget"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
	"xrph/schemas"
)

// A State is what an output folder holds at one moment.
type State struct {
	Out      store.Location
	Record   *schemas.Run // nil if no run was started here
	Finished bool
	Receipts map[int]*Receipt // of this run, by shard; see ReadReceipts

	tables []string              // of the run to come
	files  map[string]store.Info // by path, in the folders that concern a run
}

// Survey looks at a folder that a run with these tables is to write. It stops at a table file that
// no run here wrote, which could be overwritten, or be read later as part of this run's table.
func Survey(ctx context.Context, out store.Location, tables []string) (*State, error) {
	s := &State{Out: out, tables: tables}
	if err := s.readRecord(ctx); err != nil {
		return nil, err
	}
	if err := s.list(ctx); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(s.files)) {
		if _, _, isPart := tablefile.ParseName(name); isPart && !s.wrote(name) {
			return nil, fmt.Errorf("%s was not written by a run in this folder: move it away, or choose another --out", out.Join(name))
		}
	}
	return s, nil
}

func (s *State) readRecord(ctx context.Context) error {
	for _, name := range []string{RecordName, startName} {
		var record schemas.Run
		err := ReadJSON(ctx, s.Out.Join(name), &record)
		if errors.Is(err, store.ErrNotFound) {
			continue
		}
		if err == nil {
			err = CheckVersion(record, s.Out)
		}
		s.Record, s.Finished = &record, name == RecordName
		return err
	}
	return nil
}

func (s *State) list(ctx context.Context) error {
	folders := append([]string{StateFolder}, s.tables...)
	if s.Record != nil {
		folders = append(folders, s.Record.Tables...)
	}
	ours := func(folder string) bool {
		top, _, _ := strings.Cut(folder, "/")
		return slices.Contains(folders, top)
	}
	s.files = map[string]store.Info{}
	for object, err := range store.ListWhere(ctx, s.Out, ours) {
		if err != nil {
			return err
		}
		s.files[object.Path] = object.Info
	}
	return nil
}

func (s *State) wrote(name string) bool {
	table, shard, isPart := tablefile.ParseName(name)
	return isPart && s.Record != nil && shard < s.Record.Shards && slices.Contains(s.Record.Tables, table)
}

// Same reports whether no run has changed the folder between two surveys.
func (s *State) Same(later *State) bool {
	lasting := func(files map[string]store.Info) map[string]store.Info {
		files = maps.Clone(files)
		maps.DeleteFunc(files, func(name string, _ store.Info) bool { return name == writerName || store.IsPartial(name) })
		return files
	}
	return maps.Equal(lasting(s.files), lasting(later.files))
}

// ReadReceipts fills in Receipts. It passes over any that a replaced run has left.
func (s *State) ReadReceipts(ctx context.Context) error {
	s.Receipts = map[int]*Receipt{}
	if s.Record == nil {
		return nil
	}
	holder, err := readToken(ctx, s.Out)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	var shards []int
	for name := range s.files {
		if shard, ok := parseReceiptName(name); ok && shard < s.Record.Shards {
			shards = append(shards, shard)
		}
	}
	receipts, err := readReceipts(ctx, s.Out, shards)
	for i, r := range receipts {
		if r != nil && (r.Run == holder.Run || r.Run == "" || holder.Run == "") {
			s.Receipts[shards[i]] = r
		}
	}
	return err
}

// readReceipts gives nil for a shard that has none.
func readReceipts(ctx context.Context, out store.Location, shards []int) ([]*Receipt, error) {
	receipts := make([]*Receipt, len(shards))
	return receipts, budget.Each(ctx, len(shards), func(ctx context.Context, i int) error {
		r := new(Receipt)
		err := ReadJSON(ctx, out.Join(receiptName(shards[i])), r)
		if err == nil {
			receipts[i] = r
		} else if errors.Is(err, store.ErrNotFound) {
			return nil
		}
		return err
	})
}

// part finds a shard's file of a table, in its place or set aside.
func (s *State) part(table string, shard int) (info store.Info, found bool) {
	name := tablefile.Name(table, shard)
	if info, found = s.files[name]; !found {
		info, found = s.files[aside(name)]
	}
	return info, found
}

// Holds reports whether the files that a receipt speaks of are all still there.
func (s *State) Holds(shard int, r *Receipt) bool {
	return !slices.ContainsFunc(s.tables, func(table string) bool {
		info, found := s.part(table, shard)
		return !found || !r.IsOpen() && info.Size != r.Sizes[table]
	})
}

// ReceiptStamps returns a stamp for each receipt in a folder, which changes when that is written.
func ReceiptStamps(ctx context.Context, out store.Location) (map[int]string, error) {
	stamps := map[int]string{}
	for object, err := range store.List(ctx, out.Join(receiptFolder)) {
		if err != nil {
			return nil, err
		}
		if shard, ok := parseReceiptName(receiptFolder + "/" + object.Path); ok {
			stamps[shard] = object.Stamp
		}
	}
	return stamps, nil
}
