package xrphcore

import "math"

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
	next int32 // the end that the boundary reaches after this one
}

// traceCurves follows the links between run ends.
func traceCurves(s *Shape) []curve {
	const visited = -1
	ends := linkEnds(s.runs)
	var curves []curve
	corners := make([]corner, 0, 3*len(s.runs)+1)
	for start := range int32(len(ends)) {
		if ends[start].next == visited {
			continue
		}
		first := len(corners)
		var heading corner
		for i := start; ends[i].next != visited; {
			from, down := &ends[i], 1-2*(i&1)
			i, from.next = from.next, visited
			corners, heading = appendLink(corners, heading, from.corner, ends[i].corner, down)
		}
		curves = append(curves, curve{int(s.component[start/2]) + 1, corners[first:]})
	}
	return curves
}

func linkEnds(runs []Run) []end {
	ends := make([]end, 2*len(runs))
	for i, r := range runs {
		ends[2*i].corner, ends[2*i+1].corner = corner{2*r.X0 - 1, 2 * r.Y}, corner{2*r.X1 - 1, 2 * r.Y}
	}
	var above row
	for _, r := range rowsOf(runs) {
		if above.y != r.y-1 {
			linkRows(ends, above, row{})
			above = row{}
		}
		linkRows(ends, above, r)
		above = r
	}
	linkRows(ends, above, row{})
	return ends
}

// linkRows draws the boundary between two rows. Taken from left to right, their run ends bound the
// stretches where the rows differ, so they are linked two by two. A left end goes before a right
// end at the same x, which is what joins foreground through a corner.
func linkRows(ends []end, above, below row) {
	place := func(i int32, r row) int32 {
		if i == 2*r.end {
			return math.MaxInt32
		}
		return ends[i].x + i&1
	}
	for a, b := 2*above.first, 2*below.first; a < 2*above.end || b < 2*below.end; {
		// The boundary comes to this line from a left end above, or from a right end below.
		switch {
		case a < 2*above.end && place(a+1, above) < place(b, below):
			ends[a+a&1].next = a + 1 - a&1
			a += 2
		case b < 2*below.end && place(b+1, below) < place(a, above):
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

// appendLink adds the turns on the way to the next run end, and returns the heading there. The way
// leaves downwards (down = 1) or upwards (-1). It goes straight on, or else diagonally to the line
// between the rows, along that, and diagonally off it.
func appendLink(corners []corner, heading, from, to corner, down int32) ([]corner, corner) {
	across, line := sign(to.x-from.x), from.y+down
	turn := func(at, towards corner) {
		if towards != heading {
			corners, heading = append(corners, at), towards
		}
	}
	turn(from, corner{across, down})
	if from.x+across != to.x-across {
		turn(corner{from.x + across, line}, corner{across, 0})
	}
	turn(corner{to.x - across, line}, corner{across, to.y - line})
	return corners, heading
}

func sign(n int32) int32 { return n>>31 | int32(uint32(-n)>>31) }
