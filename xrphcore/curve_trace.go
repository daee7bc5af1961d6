package xrphcore

import (
	"math"
	"slices"
	"sync"
)

// A corner is a boundary vertex, in half pixels.
type corner struct{ x, y int32 }

func (c corner) point() Point { return Point{X: float64(c.x) / 2, Y: float64(c.y) / 2} }

// A curve is a closed polygon that goes down the left ends of runs and up their right ends. Each
// edge is horizontal, vertical or diagonal.
type curve struct {
	component int
	corners   []corner
}

// An end is the boundary vertex at one end of a run. End 2i is the left end of run i, and end 2i+1
// its right end.
type end struct {
	corner
	next int32 // the end that the boundary reaches after this one; once traced, minus its component
}

// endBuffers are scratch space. Reused, they stay in the cache.
var endBuffers = sync.Pool{New: func() any { return new([]end) }}

// traceCurves follows the links between run ends. A scan meets an exterior at a left end, and that
// starts a component. It meets a hole at a right end, whose run's left end tells the component.
func traceCurves(s *Shape) []curve {
	buffer := endBuffers.Get().(*[]end)
	defer endBuffers.Put(buffer)
	n := 2 * len(s.runs)
	*buffer = slices.Grow((*buffer)[:0], n+2)[:n+2]
	linkEnds(*buffer, s.runs)
	ends := (*buffer)[:n]

	var curves []curve
	corners := make([]corner, 0, 5*len(s.runs)/2+3) // a usual share
	var components int32
	for start := range int32(len(ends)) {
		if ends[start].next < 0 {
			continue
		}
		component := -ends[start&^1].next
		if start%2 == 0 {
			components++
			component = components
		}
		first := len(corners)
		corners = appendCurve(corners, ends, start, component)
		curves = append(curves, curve{int(component), corners[first:]})
	}
	return curves
}

// appendCurve adds the points where one curve turns. A link leaves a left end downwards and a right
// end upwards. It goes straight on, or else diagonally to the line between the rows, along that,
// and diagonally off it. No processor can predict these turns, so each is written down, and then
// kept or not without a branch.
func appendCurve(corners []corner, ends []end, start, component int32) []corner {
	var heading int32 // 3·dx + dy
	for i := start; ends[i].next >= 0; {
		from, down := ends[i], 1-2*(i&1)
		ends[i].next, i = -component, from.next
		to, line := ends[i], from.y+down
		across := sign(to.x - from.x)
		flat := from.x+across != to.x-across
		leaving, arriving := 3*across+down, 3*across+to.y-line

		n := len(corners)
		corners = append(corners, from.corner, corner{}, corner{})
		n += bit(leaving != heading)
		corners[n] = corner{from.x + across, line}
		n += bit(flat)
		corners[n] = corner{to.x - across, line}
		n += bit(flat) | bit(leaving != arriving)
		corners, heading = corners[:n], arriving
	}
	return corners
}

// linkEnds draws the boundary between the rows. Each end meets two lines between rows: it is above
// one and below the other. Taken from left to right, the ends at one line bound the stretches where
// its two rows differ, so they are linked two by two. One merge of the ends with themselves, a row
// apart, does that for all lines. ends has room for two more, which stop the merge.
func linkEnds(ends []end, runs []Run) {
	n := int32(2 * len(runs))
	for i, r := range runs {
		ends[2*i].corner, ends[2*i+1].corner = corner{2*r.X0 - 1, 2 * r.Y}, corner{2*r.X1 - 1, 2 * r.Y}
	}
	ends[n].y, ends[n+1].y = math.MaxInt32, math.MaxInt32

	// A left end goes before a right end at the same x, which joins foreground through a corner.
	place := func(i int32, line int64) int64 { return (int64(ends[i].y)+line)<<31 + int64(ends[i].x+i&1) }
	for a, b := int32(0), int32(0); a < n; {
		// The boundary comes to a line from a left end above it, or from a right end below it.
		switch {
		case place(a+1, +1) < place(b, -1):
			ends[a+a&1].next = a + 1 - a&1
			a += 2
		case place(b+1, -1) < place(a, +1):
			ends[b+1-b&1].next = b + b&1
			b += 2
		case a&1 == 0:
			ends[a].next = b
			a, b = a+1, b+1
		default:
			ends[b].next = a
			a, b = a+1, b+1
		}
	}
}

// bit compiles to no branch.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

func sign(n int32) int32 { return n>>31 | int32(uint32(-n)>>31) }
