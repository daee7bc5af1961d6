package xrphcore

import (
	"cmp"
	"math"
	"slices"
)

// Distance returns the Wasserstein distance of an order of at least 1, or the bottleneck distance
// if order is +Inf.
//
// Intervals are matched only within one degree and one of Ord, Rel and essential. For order q a
// pair costs |Δbirth|^q + |Δdeath|^q, an unmatched interval costs 2(lifetime/2)^q, and the distance
// is the q-th root of the least total. The bottleneck distance is the least possible value of the
// largest |Δbirth|, |Δdeath| or unmatched lifetime/2.
//
// The matching is optimal, not approximate, and d.Distance(e) equals e.Distance(d) to the bit.
// Memory is linear in the number of intervals.
func (d *Diagram) Distance(e *Diagram, order float64) float64 {
	distance, _ := d.DistanceWithin(e, order, math.Inf(1))
	return distance
}

// DistanceWithin returns what Distance does, and true, if that is at most limit. Otherwise it stops
// as soon as it can tell, and returns false with a lower bound that is above limit.
func (d *Diagram) DistanceWithin(e *Diagram, order, limit float64) (distance float64, within bool) {
	m := matchers.Get().(*matcher)
	defer matchers.Put(m)
	if math.IsInf(order, 1) {
		distance = d.LowerBound(e, order)
		for a, b := range d.layersWith(e) {
			distance = m.bottleneck(a, b, distance, limit)
		}
	} else {
		distance = m.sumLayers(d, e, order, limit)
	}
	return distance, distance <= limit
}

// LowerBound returns a value that Distance is never below, in time linear in the intervals.
func (d *Diagram) LowerBound(e *Diagram, order float64) float64 {
	total := norm{order: order}
	for a, b := range d.layersWith(e) {
		total.addHeights(a, b)
	}
	return total.value() * roundingMargin
}

// roundingMargin lowers a bound by far more than rounding can have raised it.
const roundingMargin = 1 - 1e-7

// A term is one layer's part in a Wasserstein distance.
type term struct {
	a, b     []dot
	distance float64 // a lower bound until the layer is matched
}

// sumLayers returns the Wasserstein distance, or a lower bound above limit. It starts from a bound
// for each layer and replaces one after another by the true value, the small layers first.
func (m *matcher) sumLayers(d, e *Diagram, order, limit float64) float64 {
	terms := make([]term, 0, 16)
	for a, b := range d.layersWith(e) {
		bound := norm{order: order}
		bound.addHeights(a, b)
		terms = append(terms, term{a, b, bound.value()})
	}
	slices.SortStableFunc(terms, func(s, t term) int { return cmp.Compare(len(s.a)*len(s.b), len(t.a)*len(t.b)) })
	for i := range terms {
		t := &terms[i]
		if len(t.a) == 0 || len(t.b) == 0 {
			continue // the bound is the distance
		}
		if bound := sumTerms(terms, order) * roundingMargin; bound > limit {
			return bound
		}
		t.distance = m.wasserstein(t.a, t.b, order)
	}
	return sumTerms(terms, order)
}

func sumTerms(terms []term, order float64) float64 {
	total := norm{order: order}
	for _, t := range terms {
		total.add(t.distance, 1)
	}
	return total.value()
}
