package xrphcore

import (
	"math"
	"slices"
)

func persistCurves(curves []curve, radial *Radial) []wall {
	sweep := newCurveSweep(radial)
	walls := make([]wall, len(curves))
	for i, c := range curves {
		walls[i] = sweep.elderRule(sweep.findExtrema(c.corners))
		walls[i].Component = c.component
	}
	return walls
}

// A heading is one of the eight directions that an edge can take.
type heading struct {
	step     vector  // from one boundary vertex to the next, in pixels
	scaled   vector  // the same, in the units of the spacing
	lead     float64 // what the vertex filtration adds to a slope, which it takes half a step on
	tieRises bool    // whether a slope of 0 rises once the centre has moved by (ε, ε²)
}

func (h *heading) rises(slope float64) bool { return slope > 0 || slope == 0 && h.tieRises }

// slope is positive where the distance grows along the heading, at this offset from the centre.
func (h *heading) slope(offset vector) float64 {
	return float64(offset.x*h.scaled.x) + float64(offset.y*h.scaled.y)
}

// inwards is positive if v points to the shape's side of an edge with this heading.
func (h *heading) inwards(v vector) float64 { return v.cross(h.step).z }

// A curveSweep holds what the curves of one boundary share.
type curveSweep struct {
	*Radial
	headings [3][3]heading
	extrema  []CriticalPoint
	stack    []int
}

func newCurveSweep(radial *Radial) *curveSweep {
	s := &curveSweep{Radial: radial}
	for i := range 9 {
		dx, dy := i/3-1, i%3-1
		h := &s.headings[dx+1][dy+1]
		h.step = vector{x: float64(dx), y: float64(dy)}
		if dx != 0 && dy != 0 {
			h.step = vector{x: float64(dx) / 2, y: float64(dy) / 2}
		}
		h.scaled = radial.scale(h.step)
		h.tieRises = dx < 0 || dx == 0 && dy < 0
		if radial.Vertex {
			h.lead = h.scaled.dot(h.scaled) / 2
		}
	}
	return s
}

func (s *curveSweep) heading(from, to corner) *heading {
	return &s.headings[sign(to.x-from.x)+1][sign(to.y-from.y)+1]
}

// findExtrema returns the minima and maxima of the distance around a curve, which alternate, and
// the index of the least. The distance is convex along an edge, so the slopes at its ends tell all.
func (s *curveSweep) findExtrema(corners []corner) (extrema []CriticalPoint, least int) {
	n := len(corners)
	extrema = slices.Grow(s.extrema[:0], n/4) // a usual share
	var in *heading
	var rising bool
	here := corners[n-1]
	offset := s.offset(here.point())
	for i := range n + 1 { // the first round only finds the slope into corners[0]
		if i == n {
			i = 0
		}
		next := corners[i]
		nextOffset := s.offset(next.point())
		out := s.heading(here, next)
		leavesRising := out.rises(out.slope(offset) + out.lead)
		endsRising := leavesRising || out.rises(out.slope(nextOffset)-out.lead)
		if in != nil {
			if rising != leavesRising {
				extrema = append(extrema, s.atCorner(here.point(), in, out, leavesRising))
			}
			if leavesRising != endsRising {
				extrema = append(extrema, s.atFoot(here.point(), out))
			}
		}
		here, offset, in, rising = next, nextOffset, out, endsRising
	}
	s.extrema = extrema
	if rising { // the lap began on the way up, so with a maximum
		least = 1
	}
	for i := least; i < len(extrema); i += 2 {
		if extrema[i].before(&extrema[least]) {
			least = i
		}
	}
	return extrema, least
}

// onEdge is how far outside an edge, in pixels, a centre still counts as on it. A centre typed as
// 0.1,0.4 lies on a diagonal, but its nearest float64 does not.
const onEdge = 1e-12

// atCorner returns the extremum at a corner. The way on which the distance gets more extreme
// (towards the centre at a minimum, away from it at a maximum) either stays in the shape's wedge
// at that corner or leaves it, and that decides the sign.
func (s *curveSweep) atCorner(p Point, in, out *heading, minimum bool) CriticalPoint {
	way, sign := p.to(s.Centre), -1
	if !minimum {
		way, sign = s.Centre.to(p), +1
	}
	a, b := in.inwards(way), out.inwards(way)
	inWedge := max(a, b) >= -onEdge
	if convex := in.inwards(out.step) > 0; convex {
		inWedge = min(a, b) >= -onEdge
	}
	if !inWedge {
		sign = -sign
	}
	offset := s.offset(p)
	return CriticalPoint{p, math.Sqrt(offset.dot(offset)), sign}
}

// atFoot returns the minimum inside the edge that leaves p: the foot of the perpendicular from the
// centre or, in the vertex filtration, the boundary vertex nearest to that.
func (s *curveSweep) atFoot(p Point, h *heading) CriticalPoint {
	square := h.scaled.dot(h.scaled)
	steps := -h.slope(s.offset(p)) / square
	if s.Vertex {
		nearest := math.Floor(steps + 0.5)
		if h.tieRises {
			nearest = math.Ceil(steps - 0.5)
		}
		return s.atCorner(p.along(h.step, nearest), h, h, true)
	}
	side, sign := h.inwards(p.to(s.Centre)), +1
	if side >= -onEdge {
		sign = -1
	}
	radius := math.Abs(side) * (s.Spacing.X * s.Spacing.Y / math.Sqrt(square))
	return CriticalPoint{p.along(h.step, steps), radius, sign}
}

// elderRule pairs minima with maxima in one lap from the least. The stack holds extrema that close
// in on each other. One that overshoots the last of its kind shows that the two on top are a pair.
func (s *curveSweep) elderRule(extrema []CriticalPoint, least int) wall {
	n := len(extrema)
	pairs := make([]pair, 0, n/2-1)
	stack := append(s.stack[:0], least)
	for k := 1; k <= n; k++ {
		i := least + k
		if i >= n {
			i -= n
		}
		for len(stack) > 2 {
			same, other := &extrema[stack[len(stack)-2]], &extrema[stack[len(stack)-1]]
			if minimum := k%2 == 0; minimum && (k == n || extrema[i].before(same)) {
				pairs = append(pairs, pair{Lo: *same, Hi: *other})
			} else if !minimum && same.before(&extrema[i]) {
				pairs = append(pairs, pair{Lo: *other, Hi: *same})
			} else {
				break
			}
			stack = stack[:len(stack)-2]
		}
		stack = append(stack, i)
	}
	s.stack = stack
	return wall{Lo: extrema[least], Hi: extrema[stack[1]], Pairs: pairs}
}
