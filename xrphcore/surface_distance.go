package xrphcore

import "math"

// surfaceDistance is the distance from a centre, as a function on a mesh. Its values are squares.
type surfaceDistance struct {
	*mesh
	*Radial
	vertexValue []float64
}

func newSurfaceDistance(m *mesh, radial *Radial) *surfaceDistance {
	s := &surfaceDistance{m, radial, make([]float64, len(m.vertices))}
	for i, v := range m.vertices {
		offset := s.offset(v.point())
		s.vertexValue[i] = offset.dot(offset)
	}
	return s
}

func (s *surfaceDistance) vertexValues() []float64 { return s.vertexValue }

func (s *surfaceDistance) filter(faces []int32, faceValue []float64) []edge {
	edges := make([]edge, 0, 2*len(faces))
	for _, f := range faces {
		for h := s.faceStart[f]; h < s.faceStart[f+1]; h++ {
			if twin := s.halfEdges[h].twin; h < twin {
				value, g := s.nearestOnEdge(h).value, s.halfEdges[twin].face
				edges = append(edges, edge{value, h})
				faceValue[f], faceValue[g] = min(faceValue[f], value), min(faceValue[g], value)
			}
		}
		if foot, inside := s.footOnFace(f); inside {
			faceValue[f] = min(faceValue[f], foot.value)
		}
	}
	return edges
}

func (s *surfaceDistance) minimum(f int32) CriticalPoint { return s.critical(s.nearestOnFace(f)) }
func (s *surfaceDistance) saddle(h int32) CriticalPoint  { return s.critical(s.nearestOnEdge(h)) }
func (s *surfaceDistance) maximum(v int32) CriticalPoint { return s.critical(s.atVertex(v)) }

// A spot is the point of a face, edge or vertex that is nearest to the centre.
type spot struct {
	Point
	value  float64 // squared distance
	vertex int32   // a vertex of the smallest cell that holds the point
}

func (s *surfaceDistance) atVertex(v int32) spot {
	return spot{s.vertices[v].point(), s.vertexValue[v], v}
}

// nearestOnEdge gives both halves of an edge the same answer, to the last bit.
func (s *surfaceDistance) nearestOnEdge(h int32) spot {
	h = min(h, s.halfEdges[h].twin)
	a, b := s.atVertex(s.halfEdges[h].origin), s.atVertex(s.halfEdges[s.next(h)].origin)
	if b.value < a.value {
		a, b = b, a
	}
	way := a.to(b.Point)
	offset, scaled := s.offset(a.Point), s.scale(way)
	slope := offset.dot(scaled)
	if slope >= 0 {
		return a
	}
	square, area := scaled.dot(scaled), offset.cross(scaled)
	if value := area.dot(area) / square; value < a.value {
		return spot{a.along(way, -slope/square), value, a.vertex}
	}
	return a
}

// footOnFace returns the foot of the perpendicular from the centre, if it falls inside the face.
func (s *surfaceDistance) footOnFace(f int32) (foot spot, inside bool) {
	first := s.faceStart[f]
	a := s.origin(first)
	normal := s.scale(a.to(s.origin(first + 1))).cross(s.scale(a.to(s.origin(first + 2))))
	for h := first; h < s.faceStart[f+1]; h++ {
		p := s.origin(h)
		if s.offset(p).cross(s.scale(p.to(s.origin(s.next(h))))).dot(normal) <= 0 {
			return spot{}, false
		}
	}
	height := s.offset(a).dot(normal)
	t := height / normal.dot(normal)
	way := vector{normal.x / s.Spacing.X, normal.y / s.Spacing.Y, normal.z / s.Spacing.Z}
	return spot{s.Centre.along(way, t), height * t, s.halfEdges[first].origin}, true
}

func (s *surfaceDistance) nearestOnFace(f int32) spot {
	nearest := spot{value: math.Inf(1)}
	for h := s.faceStart[f]; h < s.faceStart[f+1]; h++ {
		if candidate := s.nearestOnEdge(h); candidate.value < nearest.value {
			nearest = candidate
		}
	}
	if foot, inside := s.footOnFace(f); inside && foot.value < nearest.value {
		return foot
	}
	return nearest
}

func (s *surfaceDistance) critical(p spot) CriticalPoint {
	return CriticalPoint{p.Point, math.Sqrt(p.value), s.signAt(p.vertex, s.Centre.to(p.Point))}
}
