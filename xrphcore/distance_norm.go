package xrphcore

import "math"

// A norm gathers lengths into the q-th root of the sum of their q-th powers. Beyond orders 1 and 2
// it counts in units of the longest so far, so that no power overflows and none that matters
// underflows.
type norm struct{ order, longest, sum float64 }

// add counts a length a number of times.
func (n *norm) add(length, times float64) {
	switch n.order {
	case 1:
		n.sum += times * length
	case 2:
		n.sum += times * length * length
	default:
		n.addScaled(length, times)
	}
}

func (n *norm) addScaled(length, times float64) {
	switch {
	case math.IsInf(n.order, 1):
		n.longest = max(n.longest, length)
	case length > n.longest:
		n.sum = times + n.sum*math.Pow(n.longest/length, n.order)
		n.longest = length
	case length > 0:
		n.sum += times * math.Pow(length/n.longest, n.order)
	}
}

func (n *norm) value() float64 {
	switch n.order {
	case 1:
		return n.sum
	case 2:
		return math.Sqrt(n.sum)
	}
	return n.longest * math.Pow(n.sum, 1/n.order)
}

// addHeights adds what it would cost to match two layers if dots slid along the diagonal for free.
// The best matching then pairs them by rank. A search spends much of its time here, so the usual
// orders have loops of their own.
func (n *norm) addHeights(a, b []dot) {
	if len(a) > len(b) {
		a, b = b, a
	}
	var sum, longest float64
	switch {
	case n.order == 1:
		eachHeightGap(a, b, func(gap float64) { sum += gap })
	case n.order == 2:
		eachHeightGap(a, b, func(gap float64) { sum += gap * gap })
	case math.IsInf(n.order, 1):
		eachHeightGap(a, b, func(gap float64) {
			if gap > longest {
				longest = gap
			}
		})
		n.add(longest, 2)
	default:
		eachHeightGap(a, b, func(gap float64) { n.add(gap, 2) })
	}
	n.sum += 2 * sum
}

func eachHeightGap(short, long []dot, visit func(gap float64)) {
	for i, p := range long {
		if i < len(short) {
			p.height = math.Abs(p.height - short[i].height)
		}
		visit(p.height)
	}
}
