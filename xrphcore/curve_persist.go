package xrphcore

import (
	"math"
	"slices"
	"sync"
)

// curveSweeps are reused for their buffers.
var curveSweeps = sync.Pool{New: func() any { return new(curveSweep) }}

func persistCurves(all curves, radial *Radial) []wall {
	sweep := curveSweeps.Get().(*curveSweep)
	defer curveSweeps.Put(sweep)
	sweep.aim(radial)
	walls := make([]wall, len(all.spans))
	for i, span := range all.spans {
		walls[i] = sweep.elderRule(sweep.findExtrema(all.corners[span.first:span.end]))
		walls[i].Component = int(span.component)
	}
	return walls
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
func (h *heading) inwards(v vector) float64 { return v.cross(h.step).z }

// A curveSweep holds what the curves of one boundary share.
type curveSweep struct {
	Radial
	headings [9]heading
	lap
}

func (s *curveSweep) aim(radial *Radial) {
	s.Radial = *radial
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

// findTurns returns where the distance turns between falling and rising: 2i for the start of the
// edge that ends at corner i, and 2i+1 for its inside. The distance is convex along an edge, so the
// slopes at its ends tell all. As in appendCurve, the loop has no branch to mispredict.
func (s *curveSweep) findTurns(corners []corner) (turns []int32, startsRising bool) {
	turns = slices.Grow(s.turns[:0], 2*len(corners)+1)[:2*len(corners)+1]
	s.turns = turns
	n, rising := 0, 0
	from := corners[len(corners)-1]
	start := s.offset(from.point())
	for i, to := range corners {
		h, end := s.heading(from, to), s.offset(to.point())
		atStart := bit(h.slope(start) > h.levelAtStart)
		atEnd := atStart | bit(h.slope(end) > h.levelAtEnd)
		turns[n] = int32(2 * i)
		n += rising ^ atStart
		turns[n] = int32(2*i + 1)
		n += atStart ^ atEnd
		from, start, rising = to, end, atEnd
	}
	// The lap began as if falling. If it ends rising, that was wrong, and so was the first corner.
	switch {
	case rising == 0:
		return turns[:n], false
	case turns[0] == 0:
		return turns[1:n], true
	}
	return slices.Insert(turns[:n], 0, 0), true
}

// findExtrema returns the minima and maxima of the distance around a curve, which alternate, and
// the index of the least.
func (s *curveSweep) findExtrema(corners []corner) (extrema []CriticalPoint, least int) {
	turns, rising := s.findTurns(corners)
	s.extrema = slices.Grow(s.extrema[:0], len(turns))[:len(turns)]
	extrema, least = s.extrema, bit(rising)
	back := func(i int) int { return i - 1 + len(corners)*bit(i == 0) }
	for k, turn := range turns {
		i := int(turn / 2)
		from := corners[back(i)]
		e := &extrema[k]
		if out := s.heading(from, corners[i]); turn%2 == 1 {
			e.Point, e.Radius, e.Sign = s.atFoot(from.point(), out)
		} else {
			e.Point, e.Radius, e.Sign = s.atCorner(from.point(), s.heading(corners[back(back(i))], from), out, !rising)
		}
		if rising = !rising; rising && e.before(&extrema[least]) {
			least = k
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
func (s *curveSweep) atCorner(p Point, in, out *heading, minimum bool) (at Point, radius float64, sign int) {
	way, sign := p.to(s.Centre), -1
	if !minimum {
		way, sign = s.Centre.to(p), +1
	}
	// A convex wedge is where both edges' sides overlap, and any other is their union.
	sides := bit(in.inwards(way) >= -onEdge) + bit(out.inwards(way) >= -onEdge)
	leaves := sides <= bit(in.inwards(out.step) > 0)
	sign *= 1 - 2*bit(leaves)
	offset := s.offset(p)
	return p, math.Sqrt(offset.dot(offset)), sign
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
		return s.atCorner(p.along(h.step, nearest), h, h, true)
	}
	side := h.inwards(p.to(s.Centre))
	radius = math.Abs(side) * (s.Spacing.X * s.Spacing.Y / math.Sqrt(square))
	return p.along(h.step, steps), radius, 1 - 2*bit(side >= -onEdge)
}
