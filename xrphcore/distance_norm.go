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
// The best matching then pairs them by rank.
func (n *norm) addHeights(a, b []dot) {
	if len(a) > len(b) {
		a, b = b, a
	}
	for i, p := range a {
		n.add(math.Abs(p.height-b[i].height), 2)
	}
	for _, p := range b[len(a):] {
		n.add(p.height, 2)
	}
}

// A tariff gives the costs of a Wasserstein matching, with lengths counted in some unit.
type tariff struct {
	order, unit float64
	ceiling     float64 // on the cost of an unmatched dot
}

func (t *tariff) power(length float64) float64 {
	switch x := math.Abs(length) / t.unit; t.order {
	case 1:
		return x
	case 2:
		return x * x
	default:
		return math.Pow(x, t.order)
	}
}

func (t *tariff) pair(a, b dot) float64 {
	along, across := a.middle-b.middle, a.height-b.height
	return t.power(along-across) + t.power(along+across)
}

func (t *tariff) unmatched(a dot) float64 { return min(2*t.power(a.height), t.ceiling) }

// length turns a total cost back into a distance.
func (t *tariff) length(cost float64) float64 { return t.unit * math.Pow(cost, 1/t.order) }
