package xrphcore

import "slices"

// A lap is the buffers for one trip round a curve, whatever the function on it.
type lap struct {
	turns   []int32
	extrema []CriticalPoint // minima and maxima in turn
	stack   []int32
	couples []couple
}

// A couple is a pair, as places among the extrema.
type couple struct{ lo, hi int32 }

// elderRule pairs minima with maxima in one lap from the least. The stack holds extrema that close
// in on each other. One that overshoots the last of its kind shows that the two on top are a pair.
// It returns the pairs that are longer than the floor, and last of all the least with the greatest.
func (s *lap) elderRule(least int32, floor float64) []couple {
	extrema, n := s.extrema, int32(len(s.extrema))
	s.stack, s.couples = slices.Grow(s.stack[:0], int(n)+1), slices.Grow(s.couples[:0], int(n)/2)
	stack, couples, top, kept := s.stack[:n+1], s.couples[:n/2], 0, 0
	stack[0] = least
	for i := least; ; {
		if i++; i == n {
			i = 0
		}
		for ; top > 1 && extrema[stack[top-1]].before(&extrema[i]); top -= 2 {
			couples[kept] = couple{stack[top], stack[top-1]}
			kept += bit(extrema[stack[top-1]].Radius > extrema[stack[top]].Radius+floor)
		}
		stack[top+1], top = i, top+1
		if i++; i == n {
			i = 0
		}
		for ; top > 1 && (i == least || extrema[i].before(&extrema[stack[top-1]])); top -= 2 {
			couples[kept] = couple{stack[top-1], stack[top]}
			kept += bit(extrema[stack[top]].Radius > extrema[stack[top-1]].Radius+floor)
		}
		if i == least {
			return append(couples[:kept], couple{least, stack[1]})
		}
		stack[top+1], top = i, top+1
	}
}

// leastOf returns the place of the least extremum. A curve that starts by rising has a maximum first.
func leastOf(extrema []CriticalPoint, startsRising bool) int32 {
	least := bit(startsRising)
	for k := least + 2; k < len(extrema); k += 2 {
		if extrema[k].before(&extrema[least]) {
			least = k
		}
	}
	return int32(least)
}
