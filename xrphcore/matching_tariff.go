package xrphcore

import "math"

// A tariff gives the costs of a Wasserstein matching, with lengths counted in some unit.
type tariff struct {
	order, unit float64
	ceiling     float64 // on the cost of an unmatched dot
}

func (t *tariff) pair(a, b dot) float64 {
	along, across := a.middle-b.middle, a.height-b.height
	return t.move((along-across)/t.unit, (along+across)/t.unit)
}

func (t *tariff) unmatched(a dot) float64 {
	return min(t.move(a.height/t.unit, a.height/t.unit), t.ceiling)
}

// move returns the cost of moving an interval's two ends.
func (t *tariff) move(x, y float64) float64 {
	switch t.order {
	case 1:
		return math.Abs(x) + math.Abs(y)
	case 2:
		return x*x + y*y
	}
	return math.Pow(math.Abs(x), t.order) + math.Pow(math.Abs(y), t.order)
}

// length turns a cost back into a distance.
func (t *tariff) length(cost float64) float64 {
	if t.order == 1 {
		return t.unit * cost
	}
	return t.unit * math.Pow(cost, 1/t.order)
}

// reach returns how far apart along the diagonal two dots can be, if their heights differ by gap or
// more and the pair costs less than budget. It is negative if there is no such pair.
func (t *tariff) reach(budget, gap float64) float64 {
	gap /= t.unit
	least := t.move(gap, gap)
	switch {
	case least >= budget:
		return -1
	case t.order == 2:
		return t.unit * math.Sqrt((budget-least)/2)
	case t.order > 2:
		budget -= least
	}
	return t.length(budget / 2)
}
