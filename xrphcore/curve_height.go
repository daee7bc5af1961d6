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

func persistCurveHeights(all curves, slope incline) []wall {
	climb := curveClimbs.Get().(*curveClimb)
	defer curveClimbs.Put(climb)
	climb.aim(slope)
	walls := make([]wall, len(all.spans))
	for i, span := range all.spans {
		walls[i] = climb.elderRule(climb.findExtrema(all.corners[span.first:span.end]))
		walls[i].Component = int(span.component)
	}
	return walls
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

// findTurns returns the corners that end the first edge of each rise and of each fall.
func (s *curveClimb) findTurns(corners []corner) (turns []int32, startsRising bool) {
	s.turns = slices.Grow(s.turns[:0], len(corners))[:len(corners)]
	turns, n, from := s.turns, 0, corners[len(corners)-1]
	rising := s.rises[compass(corners[len(corners)-2], from)]
	for i, to := range corners {
		rises := s.rises[compass(from, to)]
		turns[n] = int32(i)
		n += rising ^ rises
		from, rising = to, rises
	}
	return turns[:n], rising == 1
}

// findExtrema returns the minima and maxima around a curve, which alternate, and the index of the
// least. Both edges at a minimum lead upwards, so the way down leaves the shape's wedge exactly if
// that is convex; and likewise the way up at a maximum.
func (s *curveClimb) findExtrema(corners []corner) (extrema []CriticalPoint, least int) {
	turns, rising := s.findTurns(corners)
	s.extrema = slices.Grow(s.extrema[:0], len(turns))[:len(turns)]
	extrema, least = s.extrema, bit(rising)
	back := func(i int) int { return i - 1 + len(corners)*bit(i == 0) }
	for k, turn := range turns {
		i := back(int(turn))
		p := corners[i].point()
		in, out := corners[back(i)].point().to(p), p.to(corners[turn].point())
		convex := out.cross(in).z > 0
		extrema[k] = CriticalPoint{p, s.at(p), 1 - 2*bit(convex == rising)}
		if rising = !rising; rising && extrema[k].before(&extrema[least]) {
			least = k
		}
	}
	return extrema, least
}
