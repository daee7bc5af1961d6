package runfolder

import (
	"context"
	"errors"
	"strings"

	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
)

// What `xrph compare` writes, often beside the run itself.
const (
	ComparisonName  = "compare.json"
	NeighboursTable = "neighbours"

	PlanName       = StateFolder + "/plan.json" // what a comparison's workers need to know
	comparisonHome = "_compare"
)

// comparesRunIn reports whether a folder's comparison may be of the run in that same folder. As
// folders get moved, it is unless it names only other runs, which are still there.
func comparesRunIn(ctx context.Context, out store.Location) (bool, error) {
	var record struct{ Run, Against string }
	err := ReadJSON(ctx, out.Join(ComparisonName), &record)
	if errors.Is(err, store.ErrNotFound) {
		err = ReadJSON(ctx, out.Join(comparisonHome).Join(PlanName), &record)
	}
	if errors.Is(err, store.ErrNotFound) {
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

// comparisonFiles returns the sizes of a comparison's table files and state, by their paths below out.
func comparisonFiles(ctx context.Context, out store.Location) (map[string]int64, error) {
	sizes := map[string]int64{}
	for _, folder := range []string{comparisonHome + "/" + StateFolder, NeighboursTable} {
		for object, err := range store.List(ctx, out.Join(folder)) {
			if err != nil {
				return nil, err
			}
			name := folder + "/" + object.Path
			if _, _, isPart := tablefile.ParseName(name); isPart || store.IsPartial(name) || strings.HasPrefix(name, comparisonHome) {
				sizes[name] = object.Size
			}
		}
	}
	return sizes, nil
}

// RemoveComparison first stops its writer. Then it deletes the record, so that this never vouches for
// a part of its table.
func RemoveComparison(ctx context.Context, out store.Location) error {
	for _, name := range []string{comparisonHome + "/" + writerName, ComparisonName} {
		if err := store.Delete(ctx, out.Join(name)); err != nil {
			return err
		}
	}
	files, err := comparisonFiles(ctx, out)
	for name := range files {
		if err == nil {
			err = store.Delete(ctx, out.Join(name))
		}
	}
	return err
}
