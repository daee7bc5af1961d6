package runners

import (
	"context"
	"errors"

	"xrph/internal/dispatch"
	"xrph/internal/input/manifest"
	"xrph/internal/input/source"
	"xrph/internal/store"
)

// checkReach fails early if a bucket of images turns us away, or if workers cannot see a location.
func checkReach(ctx context.Context, runner string, out store.Location, entries []manifest.Entry) error {
	if err := dispatch.CheckReach(runner, out); err != nil {
		return err
	}
	buckets := map[store.Location][]store.Location{}
	for _, e := range entries {
		if err := dispatch.CheckReach(runner, e.Source); err != nil {
			return err
		}
		if bucket := e.Source; !bucket.IsLocal() {
			bucket.Path = ""
			buckets[bucket] = append(buckets[bucket], e.Source)
		}
	}
	for _, objects := range buckets {
		if err := checkAccess(ctx, objects); err != nil {
			return err
		}
	}
	return nil
}

// checkAccess tells a bucket that is closed to us from one with some forbidden objects. It is open if
// any of a few evenly spread objects answers, or its listing does.
func checkAccess(ctx context.Context, objects []store.Location) (err error) {
	const tries = 16
	for i := 0; i < len(objects); i += len(objects)/tries + 1 {
		if _, err = store.Stat(ctx, objects[i]); source.StopsRun(ctx, err) {
			return err
		} else if !errors.Is(err, store.ErrForbidden) {
			return nil
		}
	}
	for _, listErr := range store.List(ctx, objects[0]) {
		if listErr != nil {
			return err
		}
	}
	return nil
}
