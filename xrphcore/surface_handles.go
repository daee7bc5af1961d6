package xrphcore

import "slices"

// pairHandles pairs the saddles that neither sweep used, two for each handle of the surface.
func (s *surfaceSweep) pairHandles(saddles []entry, w *wall) {
	if !slices.ContainsFunc(saddles, s.closesHandle) {
		return
	}
	for _, e := range saddles {
		if s.role[e.cell>>1] != joinsBasins {
			s.markRidge(s.halfEdges[e.cell].origin)
			s.markRidge(s.halfEdges[twin(e.cell)].origin)
		}
	}
	saddles = slices.DeleteFunc(saddles, func(e entry) bool { return !s.closesHandle(e) })
	// Glued along the edges that joined basins, the faces make one disc. Walk round its rim, and
	// step over the ascents that lead to no saddle.
	place := make(map[int32]int32, 2*len(saddles))
	for h := saddles[0].cell; len(place) < 2*len(saddles); {
		switch s.role[h>>1] {
		case closesHandle:
			place[h] = int32(len(place))
		case joinsBasins, ascends:
			h = twin(h)
		case joinsPeaks:
		}
		h = s.halfEdges[h].next
	}
	chords := make([]chord, len(saddles))
	for i, e := range saddles {
		chords[i] = chord{place[e.cell], place[twin(e.cell)]}
	}
	w.Handles = make([]pair, 0, len(saddles)/2)
	for fork, join := range reebLoops(chords) {
		w.Handles = append(w.Handles, pair{1, s.saddle(saddles[fork].cell), s.saddle(saddles[join].cell)})
	}
}

func (s *surfaceSweep) closesHandle(e entry) bool { return s.role[e.cell>>1] == closesHandle }

// markRidge follows the ascents from a saddle's end up to its peak, and so keeps them on the rim.
func (s *surfaceSweep) markRidge(v int32) {
	for h := s.ascent[v]; h != none && s.role[h>>1] == ascends; h = s.ascent[s.halfEdges[twin(h)].origin] {
		s.role[h>>1] = joinsPeaks
	}
}
