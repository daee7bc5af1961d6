package xrphcore

// A lap is the buffers for one trip round a curve, whatever the function on it.
type lap struct {
	turns   []int32
	extrema []CriticalPoint
	stack   []int
}

// elderRule pairs minima with maxima in one lap from the least. The stack holds extrema that close
// in on each other. One that overshoots the last of its kind shows that the two on top are a pair.
func (s *lap) elderRule(extrema []CriticalPoint, least int) wall {
	n := len(extrema)
	pairs := make([]pair, n/2-1)
	unfilled := pairs
	stack := append(s.stack[:0], least)
	for k := 1; k <= n; k++ {
		i := least + k
		if i >= n {
			i -= n
		}
		for len(stack) > 2 {
			same, other := &extrema[stack[len(stack)-2]], &extrema[stack[len(stack)-1]]
			if minimum := k%2 == 0; minimum && (k == n || extrema[i].before(same)) {
				unfilled[0].Lo, unfilled[0].Hi = *same, *other
			} else if !minimum && same.before(&extrema[i]) {
				unfilled[0].Lo, unfilled[0].Hi = *other, *same
			} else {
				break
			}
			stack, unfilled = stack[:len(stack)-2], unfilled[1:]
		}
		stack = append(stack, i)
	}
	s.stack = stack
	return wall{Lo: extrema[least], Hi: extrema[stack[1]], Pairs: pairs}
}
