// Package neighbours finds, exactly, the nearest other diagrams of each diagram.
package neighbours

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"

	"xrph/xrphcore"
)

// A Neighbour is a diagram, by its index, and how far away it is.
type Neighbour struct {
	Index    int
	Distance float64
}

func nearerFirst(a, b Neighbour) int {
	if a.Distance != b.Distance {
		return cmp.Compare(a.Distance, b.Distance)
	}
	return cmp.Compare(a.Index, b.Index)
}

// backlog is how many answers for each worker may wait behind a slow one.
const backlog = 8

// Search calls found once for each diagram, in index order and on the caller's goroutine, with its
// k nearest others (all others if k is 0), nearest first, ties by index. found may keep the slice.
// An error from found or ctx stops the search, and is returned.
//
// The answers do not depend on workers; 0 means one for each core. Memory is linear in the number
// of diagrams.
func Search(ctx context.Context, diagrams []*xrphcore.Diagram, order float64, k, workers int, found func(index int, nearest []Neighbour) error) error {
	if !(order >= 1) || k < 0 {
		return fmt.Errorf("neighbours: order %v must be at least 1, and k %d at least 0", order, k)
	}
	if k == 0 || k >= len(diagrams) {
		k = len(diagrams) - 1
	}
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	s := &search{diagrams: diagrams, order: order, k: k, mail: newMail(len(diagrams), mailCapacity)}
	return inOrder(ctx, len(diagrams), min(workers, len(diagrams)), s.nearest, found)
}

// inOrder works out n answers in parallel and delivers them by rising index. No goroutine outlives it.
func inOrder(ctx context.Context, n, workers int, answer func(context.Context, int) []Neighbour, deliver func(int, []Neighbour) error) error {
	ctx, cancel := context.WithCancel(ctx)
	jobs, slots := make(chan int, backlog*workers), make([]chan []Neighbour, backlog*workers)
	for i := range slots {
		slots[i] = make(chan []Neighbour, 1)
	}
	var running sync.WaitGroup
	defer running.Wait()
	defer close(jobs)
	defer cancel()
	for range workers {
		running.Go(func() {
			for i := range jobs {
				slots[i%len(slots)] <- answer(ctx, i)
			}
		})
	}
	for i, next := 0, 0; i < n; i++ {
		for ; next < min(n, i+len(slots)); next++ {
			jobs <- next
		}
		nearest := <-slots[i%len(slots)]
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := deliver(i, nearest); err != nil {
			return err
		}
	}
	return nil
}
