package store

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// RequestsAtOnce is how many small requests one task keeps in flight, to hide a bucket's latency.
const RequestsAtOnce = 32

// Each calls do for 0 to n-1, many at once, and stops at the first error.
func Each(ctx context.Context, n int, do func(ctx context.Context, i int) error) error {
	group, groupCtx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(n, RequestsAtOnce) {
		group.Go(func() (err error) {
			for err == nil && groupCtx.Err() == nil {
				i := int(next.Add(1)) - 1
				if i >= n {
					break
				}
				err = do(groupCtx, i)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
