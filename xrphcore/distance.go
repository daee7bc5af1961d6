package xrphcore

import (
	"math"

	"xrph/xrphcore/internal/matching"
)

// A Diagram is a barcode prepared for measuring distances. It never changes, so any number of
// goroutines may use it at once.
type Diagram struct{ points matching.Diagram }

// NewDiagram returns the diagram of the intervals, with every radius divided by scale, which must
// be positive. It reads only Class, Degree and the two radii, and their order does not matter.
// The divided radii must be finite, and for order 2 their squares too.
func NewDiagram(intervals []Interval, scale float64) *Diagram {
	return &Diagram{matching.NewDiagram(func(yield func(matching.Point) bool) {
		for i := range intervals {
			v := &intervals[i]
			if !yield(matching.Point{Layer: layerOf(v), Birth: v.Birth.Radius / scale, Death: v.Death.Radius / scale}) {
				return
			}
		}
	})}
}

// layerOf numbers the six layers of each degree: essential, Ord and Rel, on either side of the
// diagonal. The definition lets a match cross it, but that never costs less than two unmatched.
func layerOf(v *Interval) int {
	layer := 6 * v.Degree
	switch v.Class {
	case Ord:
		layer += 2
	case Rel:
		layer += 4
	}
	if v.Birth.Radius > v.Death.Radius {
		layer++
	}
	return layer
}

// Distance returns the Wasserstein distance of an order of at least 1, or the bottleneck distance
// if order is +Inf. For any other order it returns NaN.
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
	return d.points.DistanceWithin(&e.points, order, limit)
}

// LowerBound returns a value that Distance is never below, in time linear in the intervals. It is
// what the distance would be if intervals could slide along the diagonal for free.
func (d *Diagram) LowerBound(e *Diagram, order float64) float64 {
	return d.points.LowerBound(&e.points, order)
}
