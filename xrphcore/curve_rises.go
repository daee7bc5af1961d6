package xrphcore

import "slices"

// findTurns returns where the distance turns between falling and rising: 2i for the start of edge
// i, and 2i+1 for its inside. The distance is convex along an edge, so the slopes at its ends tell all.
func (s *curveSweep) findTurns(loop []corner) (turns []int32, startsRising bool) {
	ends := 2 * (len(loop) - 1)
	words := (ends + 63) / 64
	s.rises = slices.Grow(s.rises[:0], words)[:words]
	if !s.markRisesWide(s.rises, loop) {
		s.markRises(s.rises, loop)
	}
	// The bits past the end repeat the last one, so they add no turn.
	last, spare := &s.rises[words-1], 64*words-ends
	*last = uint64(int64(*last<<spare) >> spare)
	s.turns = appendFlips(s.turns[:0], s.rises, *last>>63)
	return s.turns, *last>>63 == 1
}

// markRises sets bit 2i if the distance rises at the start of edge i, and bit 2i+1 if at its end.
func (s *curveSweep) markRises(rises []uint64, loop []corner) {
	var word uint64
	from := loop[0]
	start := s.offset(from.point())
	for i, to := range loop[1:] {
		h, end := s.heading(from, to), s.offset(to.point())
		both := 3*bit(h.slope(start) > h.levelAtStart) | 2*bit(h.slope(end) > h.levelAtEnd)
		if i&31 == 0 {
			word = 0
		}
		word |= uint64(both) << (2 * i & 63)
		rises[i>>5], from, start = word, to, end
	}
}
