package xrphcore

// A corner is a boundary vertex, in half pixels.
type corner struct{ x, y int32 }

func (c corner) point() Point { return Point{X: float64(c.x) / 2, Y: float64(c.y) / 2} }

// A curve is a closed polygon that goes down the left ends of runs and up their right ends. Each
// edge is horizontal, vertical or diagonal.
type curve struct {
	component int
	corners   []corner
}

// traceCurves follows the links between run ends. End 2i is the left end of run i, and end 2i+1
// its right end.
func traceCurves(s *Shape) []curve {
	const visited = -1
	next := linkEnds(s.runs)
	var curves []curve
	path := pen{corners: make([]corner, 0, 3*len(s.runs)+1)}
	for start := range int32(len(next)) {
		if next[start] == visited {
			continue
		}
		first := len(path.corners)
		path.at, path.heading = endCorner(s.runs, start), corner{}
		for end := start; next[end] != visited; {
			down := 1 - 2*(end&1)
			end, next[end] = next[end], visited
			path.link(endCorner(s.runs, end), down)
		}
		curves = append(curves, curve{int(s.component[start/2]) + 1, path.corners[first:]})
	}
	return curves
}

func endX(runs []Run, end int32) int32 {
	r := &runs[end>>1]
	return r.X0 + (r.X1-r.X0)*(end&1)
}

func endCorner(runs []Run, end int32) corner {
	return corner{2*endX(runs, end) - 1, 2 * runs[end>>1].Y}
}

// linkEnds returns, for each run end, the end that the boundary reaches next.
func linkEnds(runs []Run) []int32 {
	next := make([]int32, 2*len(runs))
	var above row
	for _, r := range rowsOf(runs) {
		if above.y != r.y-1 {
			linkRows(next, runs, above, row{})
			above = row{}
		}
		linkRows(next, runs, above, r)
		above = r
	}
	linkRows(next, runs, above, row{})
	return next
}

// linkRows draws the boundary between two rows. Taken from left to right, their run ends bound the
// stretches where the rows differ, so they are linked two by two. A left end goes before a right
// end at the same x, which is what joins foreground through a corner.
func linkRows(next []int32, runs []Run, above, below row) {
	a, b := 2*above.first, 2*below.first
	take := func() (end int32, arrives bool) {
		if b == 2*below.end || a < 2*above.end && 2*endX(runs, a)+a&1 <= 2*endX(runs, b)+b&1 {
			a++
			return a - 1, a&1 == 1
		}
		b++
		return b - 1, b&1 == 0
	}
	for a < 2*above.end || b < 2*below.end {
		from, arrives := take()
		to, _ := take()
		if !arrives {
			from, to = to, from
		}
		next[from] = to
	}
}

// A pen records a path by the points where it turns.
type pen struct {
	corners     []corner
	at, heading corner
}

// link draws the way to the next run end, leaving downwards (down = 1) or upwards (-1): straight
// on, or diagonally to the line between the rows, along it, and diagonally off it.
func (p *pen) link(to corner, down int32) {
	across := sign(to.x - p.at.x)
	line := p.at.y + down
	p.draw(corner{across, down}, corner{p.at.x + across, line})
	if p.at.x != to.x-across {
		p.draw(corner{across, 0}, corner{to.x - across, line})
	}
	p.draw(corner{across, to.y - line}, to)
}

func (p *pen) draw(heading, to corner) {
	if heading != p.heading {
		p.corners = append(p.corners, p.at)
	}
	p.at, p.heading = to, heading
}

func sign(n int32) int32 { return n>>31 | int32(uint32(-n)>>31) }
