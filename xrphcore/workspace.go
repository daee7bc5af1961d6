package xrphcore

import (
	"math"
	"slices"
	"sync"
)

// A workspace holds what lies between a boundary and its intervals, where the caller wants only
// those. Used again, it allocates nothing and stays in the cache.
type workspace struct {
	yard
	curves    curves
	intervals []Interval
}

var workspaces = sync.Pool{New: func() any { return &workspace{yard: yard{reused: true}} }}

// borrowWorkspace returns a workspace for intervals with this tolerance.
func borrowWorkspace(tolerance float64) *workspace {
	w := workspaces.Get().(*workspace)
	w.floor = tolerance
	return w
}

func (w *workspace) giveBack() { workspaces.Put(w) }

// A yard is where the walls of curves are built, over those that it held before.
type yard struct {
	floor  float64 // pairs no longer than this are left out
	reused bool
	walls  []wall
	pairs  []pair
}

// newYard returns a yard for walls that are whole, and will be kept.
func newYard() *yard { return &yard{floor: math.Inf(-1)} }

func (y *yard) clear(curves int) { y.walls, y.pairs = slices.Grow(y.walls[:0], curves), y.pairs[:0] }

// build adds the wall of one curve, from the couples that elderRule returned.
func (y *yard) build(component int32, extrema []CriticalPoint, couples []couple) {
	n := len(couples) - 1
	pairs := y.room(n)
	for i, c := range couples[:n] {
		pairs[i].Lo, pairs[i].Hi = extrema[c.lo], extrema[c.hi]
	}
	y.walls = append(y.walls, wall{int(component), extrema[couples[n].lo], extrema[couples[n].hi], pairs, nil})
}

// room returns n pairs to fill. A yard that is reused doubles, until all of a boundary fits.
func (y *yard) room(n int) []pair {
	if cap(y.pairs)-len(y.pairs) < n {
		y.pairs = make([]pair, 0, n+2*cap(y.pairs)*bit(y.reused))
	}
	first := len(y.pairs)
	y.pairs = y.pairs[:first+n]
	return y.pairs[first:]
}
