package neighbours

import (
	"container/heap"
	"context"
	"math"
	"slices"

	"xrph/xrphcore"
)

// A search is what the workers share.
type search struct {
	diagrams []*xrphcore.Diagram
	order    float64
	k        int // less than the number of diagrams
	mail     *mail
}

// nearest returns the k nearest to diagram i, or nothing of use if ctx ends first. It measures
// the others by rising lower bound, until the bound passes the k-th distance.
func (s *search) nearest(ctx context.Context, i int) []Neighbour {
	if ctx.Err() != nil {
		return nil
	}
	known, best := s.mail.take(i), ranking{k: s.k, limit: math.Inf(1)}
	for _, n := range known {
		best.add(n)
	}
	var measured []Neighbour
	for queue := s.bound(i, known, best.limit); len(queue) > 0 && queue[0].Distance <= best.limit && ctx.Err() == nil; {
		j := heap.Pop(&queue).(Neighbour).Index
		distance, within := s.diagrams[i].DistanceWithin(s.diagrams[j], s.order, best.limit)
		if within {
			measured = append(measured, Neighbour{j, distance})
			best.add(Neighbour{j, distance})
		}
	}
	s.mail.post(i, measured)
	return slices.Clip(best.nearest)
}

// bound returns the diagrams whose distance from i is not known and may be within limit.
func (s *search) bound(i int, known []Neighbour, limit float64) (queue candidates) {
	skip := make([]bool, len(s.diagrams))
	skip[i] = true
	for _, n := range known {
		skip[n.Index] = true
	}
	queue = make(candidates, 0, len(s.diagrams))
	for j, e := range s.diagrams {
		if skip[j] {
			continue
		}
		if bound := s.diagrams[i].LowerBound(e, s.order); bound <= limit {
			queue = append(queue, Neighbour{j, bound})
		}
	}
	heap.Init(&queue)
	return queue
}

// candidates is a heap of diagrams, each with a lower bound for its distance, the least first.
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
		slices.SortFunc(r.nearest, nearerFirst)
	} else if at, _ := slices.BinarySearchFunc(r.nearest, n, nearerFirst); at < r.k {
		r.nearest = slices.Insert(r.nearest[:r.k-1], at, n)
	}
	r.limit = r.nearest[r.k-1].Distance
}
