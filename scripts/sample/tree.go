package main

import (
	"math"
	"slices"
)

// step is the distance from one node of a branch to the next, in pixels.
const step = 3

// A tree is a list of nodes, each after its parent. The first is the root.
type tree []node

type node struct {
	at     point
	parent int
	path   float64 // the way back to the root, in pixels
}

// extend adds a node, and returns its index.
func (t *tree) extend(parent int, to point) int {
	from := (*t)[parent]
	*t = append(*t, node{to, parent, from.path + distance(from.at, to)})
	return len(*t) - 1
}

// branch adds a winding branch from a node to a target.
func (t *tree) branch(d dice, from int, target point) {
	start := (*t)[from].at
	length, wind := distance(start, target), d.wave(55)
	steps := int(length/step) + 1
	for i := 1; i <= steps; i++ {
		along := float64(i) / float64(steps)
		aside := min(0.09, 4.5/length) * wind(along*length) * math.Sin(math.Pi*along)
		from = t.extend(from, start+(target-start)*complex(along, aside))
	}
}

// reach joins each target to the tree, the cheapest first. A join costs its own length plus
// haste times the way back to the root, so more haste gives sharper forks.
func (t *tree) reach(d dice, targets []point, haste float64) {
	for len(targets) > 0 {
		from, target := t.cheapest(targets, haste)
		if t.gap(targets[target]) > 3*step {
			t.branch(d, from, targets[target])
		}
		targets = slices.Delete(targets, target, target+1)
	}
}

func (t *tree) cheapest(targets []point, haste float64) (from, target int) {
	least := math.Inf(1)
	for i, n := range *t {
		for j, p := range targets {
			if cost := distance(n.at, p) + haste*n.path; cost < least {
				least, from, target = cost, i, j
			}
		}
	}
	return from, target
}

// gap is the distance from p to the nearest node.
func (t *tree) gap(p point) float64 {
	least := math.Inf(1)
	for _, n := range *t {
		least = min(least, distance(n.at, p))
	}
	return least
}

// draw strokes the tree, thickest where it feeds the most nodes.
func (t *tree) draw(mask canvas, thickest float64) {
	fed := make([]float64, len(*t))
	for i := len(*t) - 1; i > 0; i-- {
		fed[i]++
		fed[(*t)[i].parent] += fed[i]
	}
	most := slices.Max(fed[1:])
	for i, n := range (*t)[1:] {
		mask.stroke((*t)[n.parent].at, n.at, 0.8+(thickest-0.8)*math.Sqrt(fed[i+1]/most))
	}
}
