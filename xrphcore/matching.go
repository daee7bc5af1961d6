package xrphcore

import (
	"math"
	"sync"
)

// A matcher matches the dots of one layer, the rows, with those of another, the columns. It takes
// the rows tallest first, and fits each in along the shortest augmenting path: the new row takes a
// column, whose row takes another, until a column was free or a row goes unmatched. Wasserstein and
// bottleneck matchings differ only in how they measure a path.
type matcher struct {
	rows    []rowDot
	columns []columnDot // band after band
	bands   []band
	tariff  tariff

	// The search for one path.
	queue   stepQueue
	reached []int32 // the columns that it has found a way to
	floor   float64 // every shorter path has been followed
	end     pathEnd // of the shortest complete path so far
}

// matchers keeps working memory from one distance to the next.
var matchers = sync.Pool{New: func() any { return new(matcher) }}

// nobody is the partner of an unmatched dot.
const nobody = -1

type rowDot struct {
	dot
	partner int32
	base    float64 // Wasserstein: the path's length once the row has left its partner
	shortlist
}

type columnDot struct {
	dot
	partner int32
	from    int32   // the row that takes it on the shortest path found
	path    float64 // the length of that path
	refund  float64 // Wasserstein: the dual variable, which starts at the cost of staying unmatched
}

// A pathEnd is a row that takes a free column, or nobody.
type pathEnd struct {
	length      float64
	row, column int32
}

// reset starts a matching with nothing matched.
func (m *matcher) reset(rows, columns []dot) {
	m.rows, m.columns, m.reached = m.rows[:0], m.columns[:0], m.reached[:0]
	for _, p := range rows {
		m.rows = append(m.rows, rowDot{dot: p, partner: nobody})
	}
	for _, p := range columns {
		m.columns = append(m.columns, columnDot{dot: p, partner: nobody, path: math.Inf(1)})
	}
	m.cutBands()
}

// begin starts a search in which no path counts as shorter than floor.
func (m *matcher) begin(floor float64) {
	for _, j := range m.reached {
		m.columns[j].path = math.Inf(1)
	}
	m.queue, m.reached = m.queue[:0], m.reached[:0]
	m.floor, m.end = floor, pathEnd{length: math.Inf(1)}
}

// offer notes a path on which row i takes column j.
func (m *matcher) offer(i, j int32, length float64) {
	if length < m.floor {
		length = m.floor
	}
	switch c := &m.columns[j]; {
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

// offerUnmatched notes a path on which row i goes unmatched.
func (m *matcher) offerUnmatched(i int32, length float64) {
	if length < m.end.length {
		m.end = pathEnd{max(length, m.floor), i, nobody}
	}
}

// next returns the shortest step not yet taken, as in Dijkstra's method. It reports false once no
// step can lead to a shorter complete path.
func (m *matcher) next() (to int32, ok bool) {
	for len(m.queue) > 0 && m.queue[0].length < m.end.length {
		if s := m.queue.pop(); s.to < 0 || s.length == m.columns[s.to].path {
			m.floor = s.length
			return s.to, true
		}
	}
	return 0, false
}

// augment moves each row on the shortest path to its new column.
func (m *matcher) augment() {
	for i, j := m.end.row, m.end.column; ; i = m.columns[j].from {
		if j != nobody {
			m.columns[j].partner = i
		}
		if m.rows[i].partner, j = j, m.rows[i].partner; j == nobody {
			return
		}
	}
}
