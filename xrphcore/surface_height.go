package xrphcore

import "slices"

// surfaceHeight is a height, as a function on a mesh. Every cell is lowest at a vertex. The values
// are the vertices' ranks, so that even a level face has one lowest point. Rounding may shuffle the
// ranks of level vertices, but no more than a tiny bend of the surface would, so the signs hold.
type surfaceHeight struct {
	*mesh
	incline
	rank []float64
}

func newSurfaceHeight(m *mesh, slope incline) *surfaceHeight {
	type level struct {
		height float64
		vertex int32
	}
	levels := make([]level, len(m.vertices))
	for i, v := range m.vertices {
		levels[i] = level{slope.at(v.point()), int32(i)}
	}
	slices.SortFunc(levels, func(a, b level) int {
		if a.height != b.height {
			return 1 - 2*bit(a.height < b.height)
		}
		return slices.Compare(m.vertices[b.vertex][:], m.vertices[a.vertex][:])
	})
	s := &surfaceHeight{m, slope, make([]float64, len(levels))}
	for rank, l := range levels {
		s.rank[l.vertex] = float64(rank)
	}
	return s
}

func (s *surfaceHeight) vertexValues() []float64 { return s.rank }

func (s *surfaceHeight) filter(faces []int32, faceValue []float64) []edge {
	edges := make([]edge, 0, 2*len(faces))
	for _, f := range faces {
		faceValue[f] = s.rank[s.lowestOnFace(f)]
		for h := s.faceStart[f]; h < s.faceStart[f+1]; h++ {
			if h < s.halfEdges[h].twin {
				edges = append(edges, edge{s.rank[s.lowestOnEdge(h)], h})
			}
		}
	}
	return edges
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
	return s.lower(s.halfEdges[h].origin, s.halfEdges[s.next(h)].origin)
}

func (s *surfaceHeight) lowestOnFace(f int32) int32 {
	lowest := s.halfEdges[s.faceStart[f]].origin
	for _, h := range s.halfEdges[s.faceStart[f]+1 : s.faceStart[f+1]] {
		lowest = s.lower(lowest, h.origin)
	}
	return lowest
}

func (s *surfaceHeight) critical(v int32) CriticalPoint {
	p := s.vertices[v].point()
	return CriticalPoint{p, s.at(p), s.signAt(v, s.gradient)}
}
