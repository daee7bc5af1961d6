package xrphcore

import (
	"slices"
	"sync"
)

// A corner is a boundary vertex, in half pixels.
type corner struct{ x, y int32 }

func (c corner) point() Point { return Point{X: float64(c.x) / 2, Y: float64(c.y) / 2} }

// curves are closed polygons that go down the left ends of runs and up their right ends. Each edge
// is horizontal, vertical or diagonal.
type curves struct {
	corners []corner
	spans   []span
}

// A span is the corners[first:end] of one curve.
type span struct{ component, first, end int32 }

// A strand is a stretch of a curve within one band of rows. Following a long curve in one go would
// touch another page of memory at every row, so curves are followed band by band, then joined.
type strand struct {
	span
	exit int32 // the end at which the next strand starts
}

// A tracer is scratch space. Reused, it stays in the cache.
type tracer struct {
	ends    []end
	entries []int32
	strands []strand
	corners []corner // of the strands
}

var tracers = sync.Pool{New: func() any { return new(tracer) }}

// traceCurves follows the links between run ends.
func traceCurves(s *Shape) curves {
	t := tracers.Get().(*tracer)
	defer tracers.Put(t)
	n := 2 * len(s.runs)
	*t = tracer{slices.Grow(t.ends[:0], n+2)[:n], t.entries[:0], t.strands[:0], slices.Grow(t.corners[:0], n)}
	linkEnds(t.ends[:n+2], s.runs)
	for _, e := range t.ends {
		if e.atEdgeOfBand() && e.band() != t.ends[e.next].band() {
			t.entries = append(t.entries, e.next)
		}
	}
	for _, entry := range t.entries {
		t.follow(entry)
	}
	return t.join()
}

// join strings the strands into curves. A scan meets an exterior at a left end, and that starts a
// component. It meets a hole at a right end, whose run's left end tells the component.
func (t *tracer) join() curves {
	c := curves{corners: make([]corner, 0, len(t.corners)+len(t.ends)/8)}
	var components int32
	for start := range int32(len(t.ends)) {
		if t.ends[start].next >= 0 { // a curve that stays in one band
			t.follow(start)
		}
		s := t.strandAt(start)
		if s.component != 0 {
			continue
		}
		component, first := t.strandAt(start&^1).component, len(c.corners)
		if start%2 == 0 {
			components++
			component = components
		}
		for ; s.component == 0; s = t.strandAt(s.exit) {
			s.component, c.corners = component, append(c.corners, t.corners[s.first:s.end]...)
		}
		c.spans = append(c.spans, span{component, int32(first), int32(len(c.corners))})
	}
	return c
}

func (t *tracer) strandAt(end int32) *strand { return &t.strands[^t.ends[end].next] }

// follow records a strand by its start and the points where it turns. A link leaves a left end
// downwards and a right end upwards. It goes straight on, or else diagonally to the line between
// the rows, along that, and diagonally off it. No processor can predict these turns, so each is
// written down, and then kept or not without a branch.
func (t *tracer) follow(i int32) {
	ends, corners, band, mark := t.ends, t.corners, t.ends[i].band(), ^int32(len(t.strands))
	var heading int32 // 3·dx + dy
	for ends[i].next >= 0 && ends[i].band() == band {
		from, down := ends[i].corner(), 1-2*(i&1)
		ends[i].next, i = mark, ends[i].next
		to, line := ends[i].corner(), from.y+down
		across := sign(to.x - from.x)
		flat := from.x+across != to.x-across
		leaving, arriving := 3*across+down, 3*across+to.y-line

		n := len(corners)
		corners = append(corners, from, corner{}, corner{})
		n += bit(leaving != heading)
		corners[n] = corner{from.x + across, line}
		n += bit(flat)
		corners[n] = corner{to.x - across, line}
		n += bit(flat) | bit(leaving != arriving)
		corners, heading = corners[:n], arriving
	}
	t.strands = append(t.strands, strand{span{first: int32(len(t.corners)), end: int32(len(corners))}, i})
	t.corners = corners
}

// bit compiles to no branch.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

func sign(n int32) int32 { return n>>31 | int32(uint32(-n)>>31) }
