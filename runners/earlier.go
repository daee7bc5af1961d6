package runners

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"

	"xrph/internal/runfolder"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
	"xrph/pipeline"
	"xrph/schemas"
)

// An earlierRun is what an output folder already holds.
type earlierRun struct {
	out    store.Location
	record *schemas.Run     // nil if no run was started here
	files  map[string]int64 // sizes, by path, of what lies in the folders that concern a run
}

func findEarlierRun(ctx context.Context, out store.Location) (*earlierRun, error) {
	e := &earlierRun{out: out, files: map[string]int64{}}
	for _, name := range []string{runfolder.RecordName, startName} {
		var record schemas.Run
		err := runfolder.ReadJSON(ctx, out.Join(name), &record)
		if errors.Is(err, store.ErrNotFound) {
			continue
		}
		if err == nil {
			err = runfolder.CheckVersion(record, out)
		}
		e.record = &record
		return e, err
	}
	return e, nil
}

// refuseStrangers lists the tables of both runs, and stops at a table file that no run here wrote.
// It could be overwritten, or read later as part of this run's table.
func (e *earlierRun) refuseStrangers(ctx context.Context, tables []string) error {
	folders := append([]string{stateFolder}, tables...)
	if e.record != nil {
		folders = append(folders, e.record.Tables...)
	}
	ours := func(folder string) bool {
		top, _, _ := strings.Cut(folder, "/")
		return slices.Contains(folders, top)
	}
	for object, err := range store.ListWhere(ctx, e.out, ours) {
		if err != nil {
			return err
		}
		if _, _, isPart := tablefile.ParseName(object.Path); isPart && !e.wrote(object.Path) {
			return fmt.Errorf("%s was not written by a run in this folder: move it away, or choose another --out", e.out.Join(object.Path))
		}
		e.files[object.Path] = object.Size
	}
	return nil
}

func (e *earlierRun) wrote(name string) bool {
	table, shard, isPart := tablefile.ParseName(name)
	return isPart && e.record != nil && shard < e.record.Shards && slices.Contains(e.record.Tables, table)
}

// holds reports whether the files that a receipt names are all still there.
func (e *earlierRun) holds(shard int, r *receipt) bool {
	for table, size := range r.Sizes {
		if e.files[tablefile.Name(table, shard)] != size {
			return false
		}
	}
	return true
}

// reopen takes back the claims that the pending shards, and so the run, are complete.
func (e *earlierRun) reopen(ctx context.Context, pending []shard) error {
	stale := map[string]bool{}
	for _, s := range pending {
		stale[receiptName(s.Index)] = true
	}
	if len(pending) > 0 {
		if err := e.unfinish(ctx); err != nil {
			return err
		}
	}
	return e.delete(ctx, func(name string) bool { return stale[name] || store.IsPartial(name) })
}

// unfinish removes run.json, after making sure that the start record still names the run's files.
func (e *earlierRun) unfinish(ctx context.Context) error {
	if _, started := e.files[startName]; !started {
		if err := runfolder.WriteJSON(ctx, e.out.Join(startName), e.record); err != nil {
			return err
		}
	}
	return store.Delete(ctx, e.out.Join(runfolder.RecordName))
}

// remove deletes what the run wrote and nothing else. Claims go before what they vouch for, and the
// start record stays until the next run replaces it, so a kill at any point loses track of nothing.
func (e *earlierRun) remove(ctx context.Context) error {
	if e.record != nil {
		if err := e.unfinish(ctx); err != nil {
			return err
		}
	}
	if err := e.delete(ctx, func(name string) bool { return path.Dir(name) == receiptFolder }); err != nil {
		return err
	}
	return e.delete(ctx, func(name string) bool { return e.wrote(name) || store.IsPartial(name) || name == pendingName })
}

func (e *earlierRun) delete(ctx context.Context, doomed func(name string) bool) error {
	names := slices.DeleteFunc(slices.Collect(maps.Keys(e.files)), func(name string) bool { return !doomed(name) })
	return forEach(ctx, names, func(ctx context.Context, name string) error { return store.Delete(ctx, e.out.Join(name)) })
}

// differences says how an earlier run differs from this one, or returns "".
func differences(earlier, now schemas.Run) string {
	var before, after pipeline.Graph
	if json.Unmarshal(earlier.Graph, &before) != nil || json.Unmarshal(now.Graph, &after) != nil || len(before.Stages) != len(after.Stages) {
		return "other stages"
	}
	for i, was := range before.Stages {
		is := after.Stages[i]
		if was.Stage != is.Stage || was.From != is.From {
			return "other stages"
		}
		for _, option := range slices.Sorted(maps.Keys(is.Options)) {
			if !reflect.DeepEqual(was.Options[option], is.Options[option]) {
				return fmt.Sprintf("other options (%s was %#v, and is now %#v)", option, was.Options[option], is.Options[option])
			}
		}
	}
	if earlier.InputsDigest != now.InputsDigest || earlier.Shards != now.Shards {
		return "other inputs"
	}
	return ""
}
