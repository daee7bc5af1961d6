package xrphcore

import (
	"cmp"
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

// loop returns a curve's corners after a copy of the last, so that edge i leads from corner i to
// corner i+1. It may be read up to overshoot corners past its end.
func (c *curves) loop(s span) []corner { return c.corners[s.first-1 : s.end] }

const overshoot = 3

// wedge returns the corner at which edge i of a loop starts, between its neighbours.
func wedge(loop []corner, i int32) (before, at, after corner) {
	if i == 0 {
		return loop[len(loop)-2], loop[0], loop[1]
	}
	return loop[i-1], loop[i], loop[i+1]
}

// A strand is a stretch of a curve within one band of rows. Following a long curve in one go would
// touch another page of memory at every row, so curves are followed band by band, then joined.
type strand struct {
	span
	exit int32 // the end at which the next strand starts
}

// A tracer is scratch space. Reused, it stays in the cache.
type tracer struct {
	ends    []end
	tops    []int32
	entries []int32
	strands []strand
	corners []corner // of the strands, with room for three at each end
}

var tracers = sync.Pool{New: func() any { return new(tracer) }}

// traceCurves follows the links between run ends. It overwrites old, to use its room.
func traceCurves(s *Shape, old curves) curves {
	t := tracers.Get().(*tracer)
	defer tracers.Put(t)
	n := 2 * len(s.runs)
	*t = tracer{slices.Grow(t.ends[:0], n+2)[:n], t.tops[:0], t.entries[:0], t.strands[:0], slices.Grow(t.corners[:0], 3*n+4)}
	t.tops = linkEnds(t.ends[:n+2], s.runs, t.tops)
	for _, e := range t.ends {
		if e.atEdgeOfBand() && e.band() != t.ends[e.next].band() {
			t.entries = append(t.entries, e.next)
		}
	}
	for _, entry := range t.entries {
		t.follow(entry)
	}
	c := t.join(old)
	// A scan meets a component's exterior before its holes, and this sort keeps it there.
	slices.SortFunc(c.spans, func(a, b span) int { return int(cmp.Or(a.component-b.component, a.first-b.first)) })
	return c
}

// join strings the strands into curves. A scan meets an exterior at a left end, and that starts a
// component. It meets a hole at a right end, whose run's left end tells the component.
func (t *tracer) join(old curves) curves {
	c := curves{slices.Grow(old.corners[:0], len(t.corners)+len(t.ends)/8), old.spans[:0]}
	var components int32
	for _, start := range t.tops {
		if t.ends[start].next >= 0 { // a curve that stays in one band
			t.follow(start)
		}
		s := t.strandAt(start)
		if s.component != 0 {
			continue
		}
		c.corners = append(c.corners, corner{})
		component, first := t.strandAt(start&^1).component, len(c.corners)
		if start%2 == 0 {
			components++
			component = components
		}
		for ; s.component == 0; s = t.strandAt(s.exit) {
			s.component, c.corners = component, append(c.corners, t.corners[s.first:s.end]...)
		}
		c.corners[first-1] = c.corners[len(c.corners)-1]
		c.spans = append(c.spans, span{component, int32(first), int32(len(c.corners))})
	}
	c.corners = slices.Grow(c.corners, overshoot)
	return c
}

func (t *tracer) strandAt(end int32) *strand { return &t.strands[^t.ends[end].next] }

// follow records a strand by its start and the points where it turns. A link leaves a left end
// downwards and a right end upwards. It goes straight on, or else diagonally to the line between
// the rows, along that, and diagonally off it. No processor can predict these turns, so each is
// written down, and then kept or not without a branch.
func (t *tracer) follow(i int32) {
	ends, corners, n := t.ends, t.corners, len(t.corners)
	band, mark := ends[i].band(), ^int32(len(t.strands))
	var heading int32 // 3·dx + dy
	for e := &ends[i]; e.next >= 0 && e.band() == band; {
		from, down := e.corner(), 1-2*(i&1)
		e.next, i = mark, e.next
		e = &ends[i]
		to, line := e.corner(), from.y+down
		across := sign(to.x - from.x)
		flat := bit(from.x+across != to.x-across)
		leaving, arriving := 3*across+down, 3*across+to.y-line

		room := (*[4]corner)(corners[n : n+4])
		room[0] = from
		kept := bit(leaving != heading)
		room[kept&3] = corner{from.x + across, line}
		kept += flat
		room[kept&3] = corner{to.x - across, line}
		n, heading = n+kept+(flat|bit(leaving != arriving)), arriving
	}
	t.strands = append(t.strands, strand{span{first: int32(len(t.corners)), end: int32(n)}, i})
	t.corners = corners[:n]
}

// bit compiles to no branch.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

func sign(n int32) int32 { return n>>31 | int32(uint32(-n)>>31) }
