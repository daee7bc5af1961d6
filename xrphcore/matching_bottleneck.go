package xrphcore

import "math"

// bottleneck returns the greater of floor and the bottleneck distance between two layers, or a
// lower bound on it that is above limit.
//
// A matching of some width exists exactly when the taller dots of a can all find partners, and so
// can those of b (Mendelsohn and Dulmage), so the two sides are settled one after the other.
func (m *matcher) bottleneck(a, b []dot, floor, limit float64) float64 {
	return m.cover(b, a, m.cover(a, b, floor, limit), limit)
}

// cover widens width until each row that is taller has a column of its own within it, or until it
// passes limit. A path is as long as its longest move. Rows below the width are never looked at.
func (m *matcher) cover(rows, columns []dot, width, limit float64) float64 {
	if rows = tallerThan(rows, width); len(rows) == 0 || width > limit {
		return width
	}
	m.reset(rows, columns)
	for i := 0; i < len(rows) && rows[i].height > width && width <= limit; i++ {
		m.begin(width)
		m.offerMoves(int32(i))
		for j, ok := m.next(); ok; j, ok = m.next() {
			m.offerMoves(m.columns[j].partner)
		}
		m.augment()
		width = m.end.length
	}
	return width
}

// offerMoves offers every move of row i that is shorter than the best complete path.
func (m *matcher) offerMoves(i int32) {
	p := m.rows[i].dot
	m.offerUnmatched(i, p.height)
	for k := range m.bands {
		b := &m.bands[k]
		if b.gap(p) >= m.end.length {
			continue
		}
		for j := m.windowStart(b, p, m.end.length); j < b.end && m.end.length > m.floor; j++ {
			c := &m.columns[j]
			if c.middle-p.middle >= m.end.length {
				break
			}
			m.offer(i, j, math.Abs(p.middle-c.middle)+math.Abs(p.height-c.height))
		}
	}
}
