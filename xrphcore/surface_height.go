package xrphcore

import "slices"

// surfaceHeight is a height, as a function on a mesh. Every cell is lowest at a vertex. The values
// are the vertices' ranks, so that even a level face has one lowest point. Rounding may shuffle the
// ranks of level vertices, but no more than a tiny bend of the surface would, so the signs hold.
type surfaceHeight struct {
	*mesh
	incline
	rank []level
}

func newSurfaceHeight(m *mesh, slope incline) *surfaceHeight {
	heights := make([]entry, len(m.vertices))
	for i, v := range m.vertices {
		heights[i] = entry{signedLevelOf(slope.at(v.point())), int32(i)}
	}
	sortEntries(heights, func(a, b entry) int { return slices.Compare(m.vertices[b.cell][:], m.vertices[a.cell][:]) })
	s := &surfaceHeight{m, slope, make([]level, len(heights))}
	for rank, h := range heights {
		s.rank[h.cell] = level(rank)
	}
	return s
}

func (s *surfaceHeight) vertexValues() []level { return s.rank }

func (s *surfaceHeight) filter(edgeValue []level) (feet []entry) {
	for e := range edgeValue {
		edgeValue[e] = min(s.rank[s.halfEdges[2*e].origin], s.rank[s.halfEdges[2*e+1].origin])
	}
	return nil
}

func (s *surfaceHeight) minimum(f int32) CriticalPoint { return s.critical(s.lowestOnFace(f)) }
func (s *surfaceHeight) saddle(h int32) CriticalPoint  { return s.critical(s.lowestOnEdge(h)) }
func (s *surfaceHeight) maximum(v int32) CriticalPoint { return s.critical(v) }

func (s *surfaceHeight) lower(u, v int32) int32 {
	if s.rank[u] < s.rank[v] {
		return u
	}
	return v
}

func (s *surfaceHeight) lowestOnEdge(h int32) int32 {
	return s.lower(s.halfEdges[h].origin, s.halfEdges[twin(h)].origin)
}

func (s *surfaceHeight) lowestOnFace(f int32) int32 {
	lowest := s.halfEdges[s.firstHalf[f]].origin
	for h := range s.around(f) {
		lowest = s.lower(lowest, s.halfEdges[h].origin)
	}
	return lowest
}

func (s *surfaceHeight) critical(v int32) CriticalPoint {
	p := s.vertices[v].point()
	return CriticalPoint{p, s.at(p), s.signAt(v, s.gradient)}
}
