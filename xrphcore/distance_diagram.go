package xrphcore

import (
	"cmp"
	"iter"
	"math"
	"slices"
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
	key    int
	dots   []dot   // tallest first
	banded []int32 // their indices, sorted along the diagonal within each band
}

// emptyLayer stands in for a layer that only the other diagram has.
var emptyLayer layer

func newLayer(key int, dots []dot) layer {
	slices.SortFunc(dots, tallerFirst)
	l := layer{key, slices.Clone(dots), make([]int32, len(dots))}
	for i := range l.banded {
		l.banded[i] = int32(i)
	}
	for first, end := range l.bandRanges() {
		slices.SortStableFunc(l.banded[first:end], func(i, j int32) int { return cmp.Compare(dots[i].middle, dots[j].middle) })
	}
	return l
}

// bandRanges yields ranges of dots of about one height. Each has at least leastBand dots, if that many
// are left, and then goes on down to half its greatest height.
func (l *layer) bandRanges() iter.Seq2[int32, int32] {
	const leastBand = 16
	return func(yield func(first, end int32) bool) {
		for first, end := 0, 0; end < len(l.dots); first = end {
			end = min(first+leastBand, len(l.dots))
			for end < len(l.dots) && l.dots[end].height > l.dots[first].height/2 {
				end++
			}
			if !yield(int32(first), int32(end)) {
				return
			}
		}
	}
}

// layerKey numbers the six layers of each degree: essential, Ord and Rel, on either side.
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
// The divided radii must be finite, and for order 2 their squares too.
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
		layers = append(layers, newLayer(key, dots))
	}
	slices.SortFunc(layers, func(a, b layer) int { return cmp.Compare(a.key, b.key) })
	return &Diagram{layers}
}

// layersWith yields the layers of d and e side by side, by rising key.
func (d *Diagram) layersWith(e *Diagram) iter.Seq2[*layer, *layer] {
	return func(yield func(a, b *layer) bool) {
		for left, right := d.layers, e.layers; len(left)+len(right) > 0; {
			a, b := &emptyLayer, &emptyLayer
			inLeft := len(right) == 0 || len(left) > 0 && left[0].key <= right[0].key
			if !inLeft || len(right) > 0 && left[0].key == right[0].key {
				b, right = &right[0], right[1:]
			}
			if inLeft {
				a, left = &left[0], left[1:]
			}
			if !yield(a, b) {
				return
			}
		}
	}
}
