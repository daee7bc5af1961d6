package neighbours

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

// A tree takes about as long to grow as a few hundred scans of its vectors.
const leastForTree = 512

// cutAxes is how many of the widest axes a tree may cut across.
const cutAxes = 16

// A tree is a k-d tree of the candidates' points, whose leaves are panels. The gap between points is a
// lower bound for the distance, and a few axes mostly show that a whole panel is too far.
type tree struct {
	vectors Vectors
	axes    *axes
	root    *node
}

// A node is a leaf, or is cut in two.
type node struct {
	members []int
	panel   *[axisCount]lanes

	axis  int
	cut   float32
	sides [2]*node // at or below the cut, and at or above it
}

type member struct {
	index int
	point *point
}

func newTree(vectors Vectors, candidates Range, workers int) *tree {
	t := &tree{vectors: vectors, axes: fitAxes(vectors[candidates.First:candidates.End])}
	members, points := make([]member, candidates.Len()), make([]point, candidates.Len())
	var projecting sync.WaitGroup
	for worker := range workers {
		projecting.Go(func() {
			var centred []float32
			for i := worker * len(members) / workers; i < (worker+1)*len(members)/workers; i++ {
				members[i] = member{candidates.First + i, &points[i]}
				centred = t.axes.centred(vectors[candidates.First+i], centred)
				t.axes.project(centred, &points[i])
			}
		})
	}
	projecting.Wait()
	t.root = grow(members, workers)
	return t
}

// grow cuts at a whole number of panels, so that all but one are full.
func grow(members []member, workers int) *node {
	if len(members) <= panelSize {
		return leafOf(members)
	}
	axis, half := widestAxis(members), (len(members)/panelSize+1)/2*panelSize
	slices.SortFunc(members, func(a, b member) int { return cmp.Compare(a.point[axis], b.point[axis]) })
	n := &node{axis: axis, cut: members[half].point[axis]}
	var below sync.WaitGroup
	if workers > 1 {
		below.Go(func() { n.sides[0] = grow(members[:half], workers/2) })
	} else {
		n.sides[0] = grow(members[:half], 1)
	}
	n.sides[1] = grow(members[half:], workers-workers/2)
	below.Wait()
	return n
}

// leafOf fills spare lanes with repeats, which keep no query longer than the members do.
func leafOf(members []member) *node {
	n := &node{panel: new([axisCount]lanes)}
	for lane := range panelSize {
		for k, x := range members[lane%len(members)].point {
			n.panel[k][lane] = x
		}
	}
	for _, m := range members {
		n.members = append(n.members, m.index)
	}
	return n
}

func widestAxis(members []member) int {
	var sums, spreads [cutAxes]float64
	for _, m := range members {
		for k, x := range m.point[:cutAxes] {
			sums[k], spreads[k] = sums[k]+float64(x), spreads[k]+float64(x*x)
		}
	}
	for k, sum := range sums {
		spreads[k] -= sum * sum / float64(len(members))
	}
	return max(0, slices.Index(spreads[:], slices.Max(spreads[:])))
}

// A descent is one query's way through a tree.
type descent struct {
	*tree
	query  int
	point  point
	radius float64 // from the mean
	best   *ranking
	most   float32          // the reach of best's limit
	aside  [cutAxes]float64 // the squared gap to the present node's box, along each axis
	gaps   lanes
}

func (t *tree) search(query int, best *ranking) {
	d, centred := &descent{tree: t, query: query, best: best}, t.axes.centred(t.vectors[query], nil)
	t.axes.project(centred, &d.point)
	d.radius = math.Sqrt(dot(centred, centred))
	d.most = t.axes.reach(best.limit, d.radius)
	d.visit(t.root, 0)
}

// visit takes the squared gap to the node's box. The query's own side comes first, to narrow the limit.
func (d *descent) visit(n *node, gap float64) {
	if n.panel != nil {
		d.measure(n)
		return
	}
	across, own := float64(d.point[n.axis]-n.cut), 0
	if across > 0 {
		own = 1
	}
	d.visit(n.sides[own], gap)
	was := d.aside[n.axis]
	if gap += across*across - was; !(gap > float64(d.most)) {
		d.aside[n.axis] = across * across
		d.visit(n.sides[1-own], gap)
		d.aside[n.axis] = was
	}
}

func (d *descent) measure(leaf *node) {
	if !kernel.gaps(d.point[:], leaf.panel[:], d.most, &d.gaps) {
		return
	}
	for lane, j := range leaf.members {
		if d.gaps[lane] > d.most || j == d.query {
			continue
		}
		if n, within := d.vectors.within(d.query, j, d.best.limit); within {
			d.best.add(n)
			d.most = d.axes.reach(d.best.limit, d.radius)
		}
	}
}
