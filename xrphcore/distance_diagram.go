package xrphcore

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sort"
)

// A Diagram is a barcode prepared for measuring distances. It never changes, so any number of
// goroutines may use it at once.
type Diagram struct{ layers []layer }

// A dot is an interval as a point of the diagram, in axes along and across the diagonal: its ends
// are middle-height and middle+height.
type dot struct{ middle, height float64 }

// tallerFirst is the order of a layer's dots.
func tallerFirst(a, b dot) int {
	return cmp.Or(cmp.Compare(b.height, a.height), cmp.Compare(a.middle, b.middle))
}

// A layer is the dots that may be matched with one another. The definition lets a match cross the
// diagonal, but that never costs less than leaving both dots unmatched, so each side is a layer.
type layer struct {
	key  int
	dots []dot
}

func layerKey(v *Interval) int {
	key := 6 * v.Degree
	switch v.Class {
	case Ord:
		key += 2
	case Rel:
		key += 4
	}
	if v.Birth.Radius > v.Death.Radius {
		key++
	}
	return key
}

// NewDiagram returns the diagram of the intervals, with every radius divided by scale, which must
// be positive. It reads only Class, Degree and the two radii, and their order does not matter.
func NewDiagram(intervals []Interval, scale float64) *Diagram {
	byKey := map[int][]dot{}
	for i := range intervals {
		v := &intervals[i]
		birth, death := v.Birth.Radius/scale, v.Death.Radius/scale
		if p := (dot{(birth + death) / 2, math.Abs(death-birth) / 2}); p.height > 0 {
			byKey[layerKey(v)] = append(byKey[layerKey(v)], p)
		}
	}
	layers := make([]layer, 0, len(byKey))
	for key, dots := range byKey {
		slices.SortFunc(dots, tallerFirst)
		layers = append(layers, layer{key, slices.Clone(dots)})
	}
	slices.SortFunc(layers, func(a, b layer) int { return cmp.Compare(a.key, b.key) })
	return &Diagram{layers}
}

// layersWith yields the dots of d and of e in each layer that either has, by rising key.
func (d *Diagram) layersWith(e *Diagram) iter.Seq2[[]dot, []dot] {
	return func(yield func(a, b []dot) bool) {
		for left, right := d.layers, e.layers; len(left)+len(right) > 0; {
			var a, b []dot
			inLeft := len(right) == 0 || len(left) > 0 && left[0].key <= right[0].key
			if !inLeft || len(right) > 0 && left[0].key == right[0].key {
				b, right = right[0].dots, right[1:]
			}
			if inLeft {
				a, left = left[0].dots, left[1:]
			}
			if !yield(a, b) {
				return
			}
		}
	}
}

// tallerThan returns the start of a layer, down to a height.
func tallerThan(dots []dot, height float64) []dot {
	return dots[:sort.Search(len(dots), func(i int) bool { return dots[i].height <= height })]
}
