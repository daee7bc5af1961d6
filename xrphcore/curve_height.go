package xrphcore

import (
	"slices"
	"sync"
)

// A curveClimb finds the extrema of a height on curves. A height is linear, so whether an edge rises
// depends on its heading alone, and every extremum is a corner.
type curveClimb struct {
	incline
	rises [9]int // by compass: 1 or 0
	lap
}

// curveClimbs are reused for their buffers.
var curveClimbs = sync.Pool{New: func() any { return new(curveClimb) }}

func (y *yard) persistCurveHeights(all curves, slope incline) []wall {
	s := curveClimbs.Get().(*curveClimb)
	defer curveClimbs.Put(s)
	s.aim(slope)
	y.clear(len(all.spans))
	for _, span := range all.spans {
		couples := s.elderRule(s.findExtrema(all.loop(span)), y.floor)
		y.build(span.component, s.extrema, couples)
	}
	return y.walls
}

// aim judges each heading by one step from the origin. That is one sum of two numbers, whose sign
// rounding cannot change.
func (s *curveClimb) aim(slope incline) {
	s.incline = slope
	for i := range s.rises {
		step := Point{X: float64(i/3 - 1), Y: float64(i%3 - 1)}
		from, to := CriticalPoint{}, CriticalPoint{Point: step, Radius: Point{}.to(step).dot(slope.gradient)}
		s.rises[i] = bit(from.before(&to))
	}
}

// findTurns returns the first edge of each rise and of each fall.
func (s *curveClimb) findTurns(loop []corner) (turns []int32, startsRising bool) {
	s.turns = slices.Grow(s.turns[:0], len(loop))[:len(loop)]
	turns, n, from := s.turns, 0, loop[0]
	rising := s.rises[compass(loop[len(loop)-2], from)]
	for i, to := range loop[1:] {
		rises := s.rises[compass(from, to)]
		turns[n] = int32(i)
		n += rising ^ rises
		from, rising = to, rises
	}
	return turns[:n], rising == 1
}

// findExtrema finds the minima and maxima around a curve, and returns the place of the least. Both
// edges at a minimum lead upwards, so the way down leaves the shape's wedge exactly if that is
// convex; and likewise the way up at a maximum.
func (s *curveClimb) findExtrema(loop []corner) (least int32) {
	turns, startsRising := s.findTurns(loop)
	s.extrema = slices.Grow(s.extrema[:0], len(turns))[:len(turns)]
	extrema, rising := s.extrema, bit(startsRising)
	for k, turn := range turns {
		before, at, after := wedge(loop, turn)
		convex := int64(after.x-at.x)*int64(at.y-before.y) > int64(after.y-at.y)*int64(at.x-before.x)
		e, p := &extrema[k], at.point()
		e.Point, e.Radius, e.Sign = p, s.at(p), 2*(bit(convex)^rising^k&1)-1
	}
	return leastOf(extrema, startsRising)
}
