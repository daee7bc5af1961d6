package xrphcore

import (
	"math"
	"slices"
)

// leastTrusted is the least total cost, with the tallest dot's height as the unit, at which rounding
// cannot have hidden a matching that is noticeably better.
const leastTrusted = 1e-6

// wasserstein returns the distance between two layers that are not empty.
func (m *matcher) wasserstein(a, b []dot, order float64) float64 {
	// The same layer gives the rows whichever comes first, so that rounding is the same too.
	switch sign := slices.CompareFunc(a, b, tallerFirst); {
	case sign == 0:
		return 0
	case len(a) > len(b) || len(a) == len(b) && sign > 0:
		a, b = b, a
	}
	m.tariff = tariff{order: order, unit: max(a[0].height, b[0].height), ceiling: 2}
	cost := m.assign(a, b)
	if cost < leastTrusted {
		// With the bottleneck distance as the unit, the least total is from 1 to twice the number of
		// dots at any order. A ceiling above that changes nothing, and keeps all sums in range.
		m.tariff.unit, m.tariff.ceiling = m.bottleneck(a, b, 0, math.Inf(1)), float64(4*(len(a)+len(b)))
		cost = m.assign(a, b)
	}
	return m.tariff.length(cost)
}

// assign returns the least total cost, by the Hungarian method. The price of a column to a row is
// the cost of the pair less the column's refund. Refunds only fall, and in such a way that each row
// always holds the cheapest of its choices.
func (m *matcher) assign(rows, columns []dot) float64 {
	m.reset(rows, columns)
	for j := range m.columns {
		m.columns[j].refund = m.tariff.unmatched(m.columns[j].dot)
	}
	for k := range m.bands {
		m.bands[k].refund = m.tariff.unmatched(dot{height: m.bands[k].high})
	}
	for i := range rows {
		m.findCheapestPath(int32(i))
		for _, j := range m.reached {
			if c := &m.columns[j]; c.path < m.end.length {
				c.refund -= m.end.length - c.path
			}
		}
		m.augment()
	}
	return m.totalCost()
}

// findCheapestPath searches from a new row. A step to ^i stands for all the columns that are not on
// row i's shortlist.
func (m *matcher) findCheapestPath(start int32) {
	m.begin(math.Inf(-1))
	m.offerUnmatched(start, m.tariff.unmatched(m.rows[start].dot))
	m.offerAll(start)
	for to, ok := m.next(); ok; to, ok = m.next() {
		if to < 0 {
			m.offerAll(^to)
		} else {
			m.displace(&m.columns[to])
		}
	}
}

// displace offers the likely ways on for the row that loses column c.
func (m *matcher) displace(c *columnDot) {
	i, r := c.partner, &m.rows[c.partner]
	r.base = c.path - (m.tariff.pair(r.dot, c.dot) - c.refund)
	m.offerUnmatched(i, r.base+m.tariff.unmatched(r.dot))
	for _, o := range r.choices[:r.count] {
		if length := r.base + (o.cost - m.columns[o.column].refund); length < m.end.length {
			m.offer(i, o.column, length)
		}
	}
	if length := r.base + r.beyond; length < m.end.length {
		m.queue.push(step{max(length, m.floor), ^i})
	}
}

// offerAll offers every column that could shorten the path, and renews row i's shortlist.
func (m *matcher) offerAll(i int32) {
	r, t := &m.rows[i], &m.tariff
	var prices [shortlistSize]float64
	r.count, r.beyond = 0, t.unmatched(r.dot)
	for k := range m.bands {
		b := &m.bands[k]
		wanted := max(r.beyond, m.end.length-r.base)
		reach := t.reach(wanted+b.refund, b.gap(r.dot))
		if reach < 0 {
			continue
		}
		for j := m.windowStart(b, r.dot, reach); j < b.end && m.columns[j].middle-r.middle <= reach; j++ {
			cost := t.pair(r.dot, m.columns[j].dot)
			price := cost - m.columns[j].refund
			if price < r.beyond {
				r.insert(choice{j, cost}, price, &prices)
			}
			if r.base+price < m.end.length {
				m.offer(i, j, r.base+price)
			}
		}
	}
}

func (m *matcher) totalCost() (cost float64) {
	for i := range m.rows {
		if r := &m.rows[i]; r.partner == nobody {
			cost += m.tariff.unmatched(r.dot)
		} else {
			cost += m.tariff.pair(r.dot, m.columns[r.partner].dot)
		}
	}
	for _, c := range m.columns {
		if c.partner == nobody {
			cost += m.tariff.unmatched(c.dot)
		}
	}
	return cost
}

// A shortlist is the columns that were cheapest for a row when it last looked at them all. Prices
// only rise, so beyond stays a lower bound on the price of every other column.
type shortlist struct {
	choices [shortlistSize]choice
	count   int
	beyond  float64
}

const shortlistSize = 12

type choice struct {
	column int32
	cost   float64
}

// insert adds a choice that is cheaper than beyond. prices holds those of the list, which rise. The
// choice that fills the list sets beyond, and is the next to go.
func (s *shortlist) insert(c choice, price float64, prices *[shortlistSize]float64) {
	s.count = min(s.count+1, shortlistSize)
	at := s.count - 1
	for ; at > 0 && prices[at-1] > price; at-- {
		s.choices[at], prices[at] = s.choices[at-1], prices[at-1]
	}
	s.choices[at], prices[at] = c, price
	if s.count == shortlistSize {
		s.beyond = prices[shortlistSize-1]
	}
}
