package budget

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Requests is how many small requests one task keeps in flight, to hide a bucket's latency.
const Requests = 32

// Each does n things that wait on files, in order but many at once. It starts no more once one has failed.
func Each(ctx context.Context, n int, do func(ctx context.Context, i int) error) error {
	group, groupCtx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(n, Requests) {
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
