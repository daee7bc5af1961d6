package xrphcore

import (
	"math"
	"slices"
	"sync"
)

// A matcher matches the dots of one layer, the rows, with those of another, the columns. It takes
// the rows one at a time, and fits each in along the shortest augmenting path: the new row takes a
// column, whose row takes another, until a column was free or a row agrees to go unmatched.
// Wasserstein and bottleneck matchings differ only in how they measure a path.
type matcher struct {
	rows    []row1
	columns []column
	tariff  tariff

	queue   stepQueue
	reached []int32 // the columns that the current search has found a path to
	end     pathEnd // of the shortest complete path so far
}

// matchers keeps working memory from one distance to the next.
var matchers = sync.Pool{New: func() any { return new(matcher) }}

const nobody = -1

type row1 struct {
	dot
	partner int32
	paid    float64
}

type column struct {
	dot
	partner int32
	from    int32   // the row before it on the shortest path
	path    float64 // the length of that path
	refund  float64
}

// A pathEnd is a row that takes a free column, or nobody.
type pathEnd struct {
	length      float64
	row, column int32
}

func (m *matcher) reset(rows, columns []dot) {
	m.rows, m.columns = slices.Grow(m.rows[:0], len(rows)), slices.Grow(m.columns[:0], len(columns))
	for _, p := range rows {
		m.rows = append(m.rows, row1{dot: p, partner: nobody})
	}
	for _, p := range columns {
		m.columns = append(m.columns, column{dot: p, partner: nobody, path: math.Inf(1)})
	}
}

// offer records a path of some length that ends with row i taking column j.
func (m *matcher) offer(i, j int32, length float64) {
	c := &m.columns[j]
	switch {
	case length >= m.end.length || length >= c.path:
	case c.partner == nobody:
		m.end = pathEnd{length, i, j}
	default:
		if math.IsInf(c.path, 1) {
			m.reached = append(m.reached, j)
		}
		c.from, c.path = i, length
		m.queue.push(step{length, j})
	}
}

// search finds the shortest augmenting path from a row, as Dijkstra would. It calls expand to offer
// the ways on from each row that it reaches.
func (m *matcher) search(start int32, expand func(i int32, length float64)) {
	m.end, m.queue = pathEnd{length: math.Inf(1)}, m.queue[:0]
	expand(start, 0)
	for len(m.queue) > 0 && m.queue[0].length < m.end.length {
		if s := m.queue.pop(); s.length == m.columns[s.to].path {
			expand(m.columns[s.to].partner, s.length)
		}
	}
}

// augment moves each row on the path that search found to its new column.
func (m *matcher) augment() {
	for i, j := m.end.row, m.end.column; ; i = m.columns[j].from {
		if j != nobody {
			m.columns[j].partner = i
		}
		if m.rows[i].partner, j = j, m.rows[i].partner; j == nobody {
			break
		}
	}
	for _, j := range m.reached {
		m.columns[j].path = math.Inf(1)
	}
	m.reached = m.reached[:0]
}

func (m *matcher) bottleneck(a, b []dot, floor, limit float64) float64 {
	return m.cover(b, a, m.cover(a, b, floor, limit), limit)
}

func (m *matcher) cover(rows, columns []dot, width, limit float64) float64 {
	m.reset(rows, columns)
	for i := 0; i < len(rows) && rows[i].height > width && width <= limit; i++ {
		m.search(int32(i), func(i int32, length float64) {
			length = max(length, width)
			p := rows[i]
			if l := max(length, p.height); l < m.end.length {
				m.end = pathEnd{l, i, nobody}
			}
			for j, c := range columns {
				m.offer(i, int32(j), max(length, math.Abs(p.middle-c.middle)+math.Abs(p.height-c.height)))
			}
		})
		width = m.end.length
		m.augment()
	}
	return width
}

func (m *matcher) wasserstein(a, b []dot, order float64) float64 {
	switch cmp := slices.CompareFunc(a, b, tallerFirst); {
	case cmp == 0:
		return 0
	case len(a) > len(b) || len(a) == len(b) && cmp > 0:
		a, b = b, a
	}
	m.tariff = tariff{order, max(a[0].height, b[0].height), 2}
	cost := m.assign(a, b)
	if cost < 1e-6 {
		m.tariff = tariff{order, m.bottleneck(a, b, 0, math.Inf(1)), float64(4 * (len(a) + len(b)))}
		cost = m.assign(a, b)
	}
	return m.tariff.length(cost)
}

func (m *matcher) assign(a, b []dot) (cost float64) {
	m.reset(a, b)
	t := &m.tariff
	for j := range m.columns {
		m.columns[j].refund = t.unmatched(b[j])
	}
	for i := range a {
		m.search(int32(i), func(i int32, length float64) {
			r := &m.rows[i]
			base, floor := length, math.Inf(-1)
			if r.partner != nobody {
				base, floor = length-t.pair(r.dot, b[r.partner])+m.columns[r.partner].refund, length
			}
			if l := max(floor, base+t.unmatched(r.dot)); l < m.end.length {
				m.end = pathEnd{l, i, nobody}
			}
			for j, c := range b {
				m.offer(i, int32(j), max(floor, base+t.pair(r.dot, c)-m.columns[j].refund))
			}
		})
		for _, j := range m.reached {
			m.columns[j].refund -= max(0, m.end.length-m.columns[j].path)
		}
		m.augment()
	}
	for _, r := range m.rows {
		if r.partner == nobody {
			cost += t.unmatched(r.dot)
		} else {
			cost += t.pair(r.dot, b[r.partner])
		}
	}
	for _, c := range m.columns {
		if c.partner == nobody {
			cost += t.unmatched(c.dot)
		}
	}
	return cost
}
