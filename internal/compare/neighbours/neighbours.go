// Package neighbours finds, exactly, the nearest others of each object, under any of xrph's
// distances. It knows objects only by their numbers.
package neighbours

import (
	"cmp"
	"context"
	"sync"

	"xrph/internal/budget"
)

// A Neighbour is an object, by its number, how far away it is, and in which pose it is nearest.
type Neighbour struct {
	Index    int
	Distance float64
	Pose
}

// seenFrom returns object i as a neighbour of n, which is a neighbour of i.
func (n Neighbour) seenFrom(i int) Neighbour { return Neighbour{i, n.Distance, n.inverse()} }

// A Metric is a distance between numbered objects. Any number of goroutines may use it at once.
type Metric interface {
	// within returns j as a neighbour of i, and true, if it is no farther than limit. Otherwise it
	// stops as soon as it can tell. The limit never changes a distance.
	within(i, j int, limit float64) (Neighbour, bool)
}

// A boundedMetric is so dear that it pays to sort the candidates by a cheap lower bound first.
type boundedMetric interface {
	Metric
	lowerBound(i, j int) float64
}

// A Range is the objects from First up to End.
type Range struct{ First, End int }

// Len returns how many they are.
func (r Range) Len() int { return r.End - r.First }

// A Task asks for the K nearest candidates of each query, or for all if K is 0. An object is never
// its own neighbour.
type Task struct {
	Queries, Candidates Range
	K                   int
	Workers             int // 0 for one on each core

	Limits []float64 // if not nil, how far away each query's neighbours may be
}

// NearerFirst is the order of neighbours: by distance, and ties by number.
func NearerFirst(a, b Neighbour) int {
	if a.Distance != b.Distance {
		return cmp.Compare(a.Distance, b.Distance)
	}
	return cmp.Compare(a.Index, b.Index)
}

// backlog is how many answers for each worker may wait behind a slow one.
const backlog = 8

// Search calls found once for each query, in order and on the caller's goroutine, with its nearest
// candidates, nearest first, ties by number. found may keep the slice. An error from found or ctx
// stops the search, and is returned.
//
// The answers depend neither on the workers, nor on how the queries are cut into tasks. Memory is
// linear in the number of objects.
func Search(ctx context.Context, metric Metric, task Task, found func(query int, nearest []Neighbour) error) error {
	if all := task.Candidates.Len(); task.K == 0 || task.K > all {
		task.K = all
	}
	first, n := task.Queries.First, task.Queries.Len()
	s := &search{Task: task, metric: metric}
	workers := min(cmp.Or(task.Workers, budget.AllCores()), n)
	if vectors, euclidean := metric.(Vectors); euclidean && n >= leastForTree && task.Candidates.Len() >= max(leastForTree, 2*task.K) {
		s.tree = newTree(vectors, task.Candidates, workers)
	} else if task.Queries == task.Candidates {
		s.mail = newMail(task.Queries.End, mailCapacity)
	}
	return inOrder(ctx, n, workers,
		func(ctx context.Context, i int) []Neighbour { return s.nearest(ctx, first+i) },
		func(i int, nearest []Neighbour) error { return found(first+i, nearest) })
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
