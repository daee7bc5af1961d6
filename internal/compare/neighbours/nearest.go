package neighbours

import (
	"container/heap"
	"context"
	"math"
	"slices"
)

// A search is what the workers share.
type search struct {
	Task
	metric Metric
	mail   *mail // nil unless the queries are the candidates
	tree   *tree // nil unless they are many vectors
}

// nearest returns the K nearest to object i, or nothing of use if ctx ends first.
func (s *search) nearest(ctx context.Context, i int) []Neighbour {
	if ctx.Err() != nil {
		return nil
	}
	best := ranking{k: s.K, limit: math.Inf(1)}
	if s.Limits != nil {
		best.limit = s.Limits[i-s.Queries.First]
	}
	if s.tree != nil {
		s.tree.search(i, &best)
	} else if metric, bounded := s.metric.(boundedMetric); bounded {
		s.byRisingBound(ctx, metric, i, &best)
	} else {
		s.scan(i, &best)
	}
	slices.SortFunc(best.nearest, NearerFirst)
	return slices.Clip(best.nearest)
}

// measure starts from the lower number, so that rounding, and the choice between equally good poses,
// are the same from both ends.
func (s *search) measure(i, j int, limit float64) (Neighbour, bool) {
	if i < j {
		return s.metric.within(i, j, limit)
	}
	n, within := s.metric.within(j, i, limit)
	return n.seenFrom(j), within
}

// scan measures every candidate in turn.
func (s *search) scan(i int, best *ranking) {
	for j := s.Candidates.First; j < s.Candidates.End; j++ {
		if j == i {
			continue
		}
		if n, within := s.measure(i, j, best.limit); within {
			best.add(n)
		}
	}
}

// byRisingBound measures candidates until their lower bound passes the K-th distance.
func (s *search) byRisingBound(ctx context.Context, metric boundedMetric, i int, best *ranking) {
	var known, measured []Neighbour
	if s.mail != nil {
		known = s.mail.take(i)
		defer func() { s.mail.post(i, measured) }()
	}
	for _, n := range known {
		if n.Distance <= best.limit {
			best.add(n)
		}
	}
	for queue := s.bound(metric, i, known, best.limit); len(queue) > 0 && queue[0].Distance <= best.limit && ctx.Err() == nil; {
		if n, within := s.measure(i, heap.Pop(&queue).(Neighbour).Index, best.limit); within {
			measured = append(measured, n)
			best.add(n)
		}
	}
}

// bound returns the candidates whose distance from i is not known and may be within limit.
func (s *search) bound(metric boundedMetric, i int, known []Neighbour, limit float64) (queue candidates) {
	skip := make([]bool, s.Candidates.Len())
	for _, n := range known {
		skip[n.Index-s.Candidates.First] = true
	}
	queue = make(candidates, 0, len(skip))
	for j := s.Candidates.First; j < s.Candidates.End; j++ {
		if j == i || skip[j-s.Candidates.First] {
			continue
		}
		if bound := metric.lowerBound(i, j); bound <= limit {
			queue = append(queue, Neighbour{Index: j, Distance: bound})
		}
	}
	heap.Init(&queue)
	return queue
}

// candidates is a heap of objects, each with a lower bound for its distance, the least first.
type candidates []Neighbour

func (c candidates) Len() int           { return len(c) }
func (c candidates) Less(i, j int) bool { return c[i].Distance < c[j].Distance }
func (c candidates) Swap(i, j int)      { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)        { *c = append(*c, x.(Neighbour)) }

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}

// A ranking keeps the k nearest of what it is given. They are in order once there are k.
type ranking struct {
	k       int
	nearest []Neighbour
	limit   float64 // the k-th distance, beyond which nothing can enter
}

func (r *ranking) add(n Neighbour) {
	if len(r.nearest) < r.k {
		if r.nearest = append(r.nearest, n); len(r.nearest) < r.k {
			return
		}
		slices.SortFunc(r.nearest, NearerFirst)
	} else if at, _ := slices.BinarySearchFunc(r.nearest, n, NearerFirst); at < r.k {
		r.nearest = slices.Insert(r.nearest[:r.k-1], at, n)
	}
	r.limit = r.nearest[r.k-1].Distance
}
