package xrphcore

import (
	"math"
	"slices"
	"sync"
)

// curveSweeps are reused for their buffers.
var curveSweeps = sync.Pool{New: func() any { return new(curveSweep) }}

func (y *yard) persistCurves(all curves, radial *Radial) []wall {
	s := curveSweeps.Get().(*curveSweep)
	defer curveSweeps.Put(s)
	s.aim(radial)
	y.clear(len(all.spans))
	for _, span := range all.spans {
		loop := all.loop(span)
		couples := s.elderRule(s.findExtrema(loop), y.floor)
		for _, c := range couples {
			s.sign(loop, c.lo, true)
			s.sign(loop, c.hi, false)
		}
		y.build(span.component, s.extrema, couples)
	}
	return y.walls
}

// A heading is one of the eight directions that an edge can take.
type heading struct {
	step     vector // from one boundary vertex to the next, in pixels
	scaled   vector // the same, in the units of the spacing
	tieRises bool   // whether a slope of 0 rises once the centre has moved by (ε, ε²)

	// The distance rises where the slope is above these, at an edge's start and at its end. They are
	// about 0, except in the vertex filtration, which judges an edge half a step inside its ends.
	levelAtStart, levelAtEnd float64
}

// slope is positive where the distance grows along the heading, at this offset from the centre.
func (h *heading) slope(offset vector) float64 {
	return float64(offset.x*h.scaled.x) + float64(offset.y*h.scaled.y)
}

// inwards is positive if v points to the shape's side of an edge with this heading.
func (h *heading) inwards(v vector) float64 { return float64(v.x*h.step.y) - float64(v.y*h.step.x) }

// A curveSweep holds what the curves of one boundary share.
type curveSweep struct {
	Radial
	headings [9]heading
	rises    []uint64
	lap
}

func (s *curveSweep) aim(radial *Radial) {
	aimed := s.Spacing == radial.Spacing && s.Vertex == radial.Vertex
	if s.Radial = *radial; aimed {
		return // the headings do not depend on the centre
	}
	for i := range s.headings {
		dx, dy := i/3-1, i%3-1
		h := heading{step: vector{x: float64(dx), y: float64(dy)}, tieRises: dx < 0 || dx == 0 && dy < 0}
		if dx != 0 && dy != 0 {
			h.step = vector{x: float64(dx) / 2, y: float64(dy) / 2}
		}
		h.scaled = radial.scale(h.step)
		if radial.Vertex {
			h.levelAtEnd = h.scaled.dot(h.scaled) / 2
		}
		if h.levelAtStart = -h.levelAtEnd; h.tieRises {
			h.levelAtStart, h.levelAtEnd = math.Nextafter(h.levelAtStart, math.Inf(-1)), math.Nextafter(h.levelAtEnd, math.Inf(-1))
		}
		s.headings[i] = h
	}
}

func (s *curveSweep) heading(from, to corner) *heading { return &s.headings[compass(from, to)] }

// compass numbers the way from one corner to the next as 3(dx + 1) + (dy + 1).
func compass(from, to corner) int32 { return 3*sign(to.x-from.x) + sign(to.y-from.y) + 4 }

// findExtrema finds the minima and maxima of the distance around a curve, and returns the place of
// the least. Those at corners get no sign yet, as most may fall under the floor.
func (s *curveSweep) findExtrema(loop []corner) (least int32) {
	turns, rising := s.findTurns(loop)
	s.extrema = slices.Grow(s.extrema[:0], len(turns))[:len(turns)]
	extrema := s.extrema
	for k, turn := range turns {
		e, p := &extrema[k], loop[turn>>1].point()
		if turn&1 == 1 {
			e.Point, e.Radius, e.Sign = s.atFoot(p, s.heading(loop[turn>>1], loop[turn>>1+1]))
		} else {
			e.Point, e.Radius, e.Sign = p, s.radius(p), 0
		}
	}
	return leastOf(extrema, rising)
}

func (s *curveSweep) radius(p Point) float64 {
	x, y := (p.X-s.Centre.X)*s.Spacing.X, (p.Y-s.Centre.Y)*s.Spacing.Y
	return math.Sqrt(float64(x*x) + float64(y*y))
}

// sign gives extremum k its sign, if it has none.
func (s *curveSweep) sign(loop []corner, k int32, minimum bool) {
	if e := &s.extrema[k]; e.Sign == 0 {
		before, at, after := wedge(loop, s.turns[k]>>1)
		e.Sign = s.signAtCorner(e.Point, s.heading(before, at), s.heading(at, after), minimum)
	}
}

// onEdge is how far outside an edge, in pixels, a centre still counts as on it. A centre typed as
// 0.1,0.4 lies on a diagonal, but its nearest float64 does not.
const onEdge = 1e-12

// signAtCorner returns the sign of an extremum at a corner. The way on which the distance gets more
// extreme (towards the centre at a minimum, away from it at a maximum) either stays in the shape's
// wedge at that corner or leaves it.
func (s *curveSweep) signAtCorner(p Point, in, out *heading, minimum bool) int {
	way, sign := p.to(s.Centre), -1
	if !minimum {
		way, sign = s.Centre.to(p), +1
	}
	// A convex wedge is where both edges' sides overlap, and any other is their union.
	sides := bit(in.inwards(way) >= -onEdge) + bit(out.inwards(way) >= -onEdge)
	leaves := sides <= bit(in.inwards(out.step) > 0)
	return sign * (1 - 2*bit(leaves))
}

// atFoot returns the minimum inside the edge that leaves p: the foot of the perpendicular from the
// centre or, in the vertex filtration, the boundary vertex nearest to that.
func (s *curveSweep) atFoot(p Point, h *heading) (at Point, radius float64, sign int) {
	square := h.scaled.dot(h.scaled)
	steps := -h.slope(s.offset(p)) / square
	if s.Vertex {
		nearest := math.Floor(steps + 0.5)
		if h.tieRises {
			nearest = math.Ceil(steps - 0.5)
		}
		at = p.along(h.step, nearest)
		return at, s.radius(at), s.signAtCorner(at, h, h, true)
	}
	side := h.inwards(p.to(s.Centre))
	radius = math.Abs(side) * (s.Spacing.X * s.Spacing.Y / math.Sqrt(square))
	return p.along(h.step, steps), radius, 1 - 2*bit(side >= -onEdge)
}
