package xrphcore

import (
	"math"
	"slices"
	"sort"
)

// The twins in this file follow the definition word for word, in births and deaths.

func matchable(a, b bar) bool {
	return a.degree == b.degree && (a.class == b.class || a.class.Essential() && b.class.Essential())
}

// bruteForceDistance tries every matching. It lists each one's moves, and takes their norm in units
// of the longest, so it serves any order.
func bruteForceDistance(a, b []bar, order float64, moves ...float64) float64 {
	if len(a) == 0 {
		for _, v := range b {
			moves = append(moves, halfLife(v), halfLife(v))
		}
		return normOf(moves, order)
	}
	least := bruteForceDistance(a[1:], b, order, append(moves, halfLife(a[0]), halfLife(a[0]))...)
	for j, v := range b {
		if matchable(a[0], v) {
			paired := append(moves, math.Abs(a[0].birth-v.birth), math.Abs(a[0].death-v.death))
			least = min(least, bruteForceDistance(a[1:], slices.Concat(b[:j], b[j+1:]), order, paired...))
		}
	}
	return least
}

func halfLife(v bar) float64 { return math.Abs(v.death-v.birth) / 2 }

func normOf(moves []float64, order float64) float64 {
	longest, sum := slices.Max(append(moves, 0)), 0.0
	if longest == 0 || math.IsInf(order, 1) {
		return longest
	}
	for _, move := range moves {
		sum += math.Pow(move/longest, order)
	}
	return longest * math.Pow(sum, 1/order)
}

// costMatrix pads each side with one place on the diagonal for each bar of the other.
func costMatrix(a, b []bar, cost func(birth, death float64) float64) [][]float64 {
	matrix := make([][]float64, len(a)+len(b))
	for i := range matrix {
		matrix[i] = make([]float64, len(matrix))
		for j := range matrix {
			switch {
			case i < len(a) && j < len(b) && matchable(a[i], b[j]):
				matrix[i][j] = cost(math.Abs(a[i].birth-b[j].birth), math.Abs(a[i].death-b[j].death))
			case i < len(a) && j < len(b):
				matrix[i][j] = math.Inf(1)
			case i < len(a):
				matrix[i][j] = cost(halfLife(a[i]), halfLife(a[i]))
			case j < len(b):
				matrix[i][j] = cost(halfLife(b[j]), halfLife(b[j]))
			}
		}
	}
	return matrix
}

// denseDistance uses the Hungarian method. For the bottleneck it looks for the least width at which
// a matching needs no longer move.
func denseDistance(a, b []bar, order float64) float64 {
	if !math.IsInf(order, 1) {
		total := hungarian(costMatrix(a, b, func(x, y float64) float64 { return math.Pow(x, order) + math.Pow(y, order) }))
		return math.Pow(total, 1/order)
	}
	moves := costMatrix(a, b, math.Max)
	widths := append(slices.Concat(moves...), 0)
	slices.Sort(widths)
	return widths[sort.Search(len(widths), func(i int) bool { return allMatch(moves, widths[i]) })]
}

// allMatch reports whether every row can have a column of its own within a width.
func allMatch(moves [][]float64, width float64) bool {
	owner, tried := slices.Repeat([]int{-1}, len(moves)), make([]bool, len(moves))
	var place func(i int) bool
	place = func(i int) bool {
		for j, move := range moves[i] {
			if move <= width && !tried[j] {
				if tried[j] = true; owner[j] < 0 || place(owner[j]) {
					owner[j] = i
					return true
				}
			}
		}
		return false
	}
	for i := range moves {
		if clear(tried); !place(i) {
			return false
		}
	}
	return true
}

// hungarian returns the least cost of an assignment. Column n holds the row that is being added.
func hungarian(cost [][]float64) (total float64) {
	n := len(cost)
	rowPrice, columnPrice, owner := make([]float64, n), make([]float64, n+1), slices.Repeat([]int{-1}, n+1)
	for owner[n] = 0; owner[n] < n; owner[n]++ {
		slack, via, inTree := slices.Repeat([]float64{math.Inf(1)}, n+1), make([]int, n+1), make([]bool, n+1)
		at := n
		for owner[at] >= 0 {
			inTree[at] = true
			i, next := owner[at], n
			for j := range n {
				if reduced := cost[i][j] - rowPrice[i] - columnPrice[j]; !inTree[j] && reduced < slack[j] {
					slack[j], via[j] = reduced, at
				}
				if !inTree[j] && slack[j] < slack[next] {
					next = j
				}
			}
			least := slack[next]
			for j := range inTree {
				if inTree[j] {
					rowPrice[owner[j]] += least
					columnPrice[j] -= least
				} else {
					slack[j] -= least
				}
			}
			at = next
		}
		for ; at != n; at = via[at] {
			owner[at] = owner[via[at]]
		}
	}
	for j, i := range owner[:n] {
		total += cost[i][j]
	}
	return total
}
