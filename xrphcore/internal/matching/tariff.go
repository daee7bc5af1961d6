package matching

import "math"

// A tariff gives the costs of a Wasserstein matching, with lengths counted in some unit.
type tariff struct{ order, unit float64 }

// needsUnit reports whether powers could leave the range of a float64. If not, the unit must be 1.
func (t tariff) needsUnit() bool { return t.order != 1 && t.order != 2 }

func (t tariff) pair(a, b dot) float64 {
	along, across := a.middle-b.middle, a.height-b.height
	if t.order == 2 {
		return 2 * (float64(along*along) + float64(across*across)) // rounded, so that no processor fuses them
	}
	return t.power(along-across) + t.power(along+across)
}

func (t tariff) unmatched(height float64) float64 { return 2 * t.power(height) }

// power returns the cost of moving one end of an interval.
func (t tariff) power(move float64) float64 {
	switch t.order {
	case 1:
		return math.Abs(move)
	case 2:
		return move * move
	}
	return raise(math.Abs(move)/t.unit, t.order)
}

// raise is math.Pow, several times as fast for small whole exponents.
func raise(x, exponent float64) float64 {
	if exponent > 1024 || exponent != math.Trunc(exponent) {
		return math.Pow(x, exponent)
	}
	product := 1.0
	for n := int(exponent); n > 0; n, x = n>>1, x*x {
		if n&1 == 1 {
			product *= x
		}
	}
	return product
}

// length turns a cost back into a distance.
func (t tariff) length(cost float64) float64 {
	switch t.order {
	case 1:
		return cost
	case 2:
		return math.Sqrt(cost)
	}
	return t.unit * math.Pow(cost, 1/t.order)
}

// reach returns how far apart along the diagonal two dots can be, if their heights differ by gap or
// more and the pair costs less than budget. It is negative if there is no such pair.
func (t tariff) reach(budget, gap float64) float64 {
	least := t.unmatched(gap)
	if least >= budget {
		return -1
	}
	if t.order >= 2 {
		budget -= least // from order 2 on, a move costs at least its two parts together
	}
	return t.length(budget / 2)
}

// byHeight returns the cost of matching two layers if only heights counted. A search spends much of
// its time here, so the usual orders have loops of their own.
func (t tariff) byHeight(a, b []dot) (cost float64) {
	switch t.order {
	case 1:
		eachHeightGap(a, b, func(gap float64) { cost += gap })
	case 2:
		eachHeightGap(a, b, func(gap float64) { cost += gap * gap })
	default:
		eachHeightGap(a, b, func(gap float64) { cost += t.power(gap) })
	}
	return 2 * cost
}

// eachHeightGap pairs two layers by rank, which is the best matching of heights at every order.
func eachHeightGap(a, b []dot, visit func(gap float64)) {
	if len(a) < len(b) {
		a, b = b, a
	}
	for i, p := range a {
		if i < len(b) {
			p.height = math.Abs(p.height - b[i].height)
		}
		visit(p.height)
	}
}
