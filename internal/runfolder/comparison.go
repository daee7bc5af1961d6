package runfolder

import (
	"context"
	"errors"

	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
)

// What `xrph compare` writes, often beside the run itself.
const (
	ComparisonName  = "compare.json"
	NeighboursTable = "neighbours"
)

// comparesRunIn reports whether a folder's comparison may be of the run in that same folder. As
// folders get moved, it is unless it names only other runs, which are still there.
func comparesRunIn(ctx context.Context, out store.Location) (bool, error) {
	var record struct{ Run, Against string }
	if err := ReadJSON(ctx, out.Join(ComparisonName), &record); errors.Is(err, store.ErrNotFound) {
		return true, nil // there may be a part of one
	} else if err != nil {
		return false, err
	}
	isOther := func(path string) bool {
		run, err := store.Parse(path)
		if err != nil || !run.IsLocal() { // a bucket that this run was not given is not asked
			return err == nil && (run.Bucket != out.Bucket || run.Path != out.Path)
		}
		other, err := store.Stat(ctx, run.Join(RecordName))
		own, _ := store.Stat(ctx, out.Join(RecordName))
		return err == nil && other != own
	}
	return !isOther(record.Run) || record.Against != "" && !isOther(record.Against), nil
}

// RemoveComparison deletes the record first, so that it never vouches for a part of its table.
func RemoveComparison(ctx context.Context, out store.Location) error {
	if err := store.Delete(ctx, out.Join(ComparisonName)); err != nil {
		return err
	}
	for object, err := range store.List(ctx, out.Join(NeighboursTable)) {
		name := NeighboursTable + "/" + object.Path
		if _, _, isPart := tablefile.ParseName(name); err == nil && (isPart || store.IsPartial(name)) {
			err = store.Delete(ctx, out.Join(name))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
