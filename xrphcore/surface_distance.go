package xrphcore

import "math"

// surfaceDistance is the distance from a centre, as a function on a mesh. Its values are squares.
type surfaceDistance struct {
	*mesh
	*Radial
	vertexValue []level
}

func newSurfaceDistance(m *mesh, radial *Radial) *surfaceDistance {
	s := &surfaceDistance{m, radial, make([]level, len(m.vertices))}
	for i, v := range m.vertices {
		offset := s.offset(v.point())
		s.vertexValue[i] = levelOf(offset.dot(offset))
	}
	return s
}

func (s *surfaceDistance) vertexValues() []level { return s.vertexValue }

// filter looks for feet only where the surface is nearly level. The squared distances to the corners
// of an edge or a face with a foot inside differ by less than the square of a cell's diagonal.
func (s *surfaceDistance) filter(edgeValue []level) (feet []entry) {
	const rounding = 1e-12
	diagonal := s.scale(vector{1, 1, 1})
	steep, halves, values := diagonal.dot(diagonal), s.halfEdges, s.vertexValue
	for e := range edgeValue {
		h := int32(2 * e)
		a, b := values[halves[h].origin], values[halves[h+1].origin]
		low, high := min(a, b), max(a, b)
		if high.value()*(1-rounding)-low.value() > steep {
			edgeValue[e] = low
			continue
		}
		edgeValue[e] = levelOf(s.nearestOnEdge(h).value)
		for _, h := range [2]int32{h, h + 1} {
			if f := halves[h].face; s.firstHalf[f] == h {
				if foot, inside := s.footOnFace(f); inside {
					feet = append(feet, entry{levelOf(foot.value), f})
				}
			}
		}
	}
	return feet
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
	return spot{s.vertices[v].point(), s.vertexValue[v].value(), v}
}

// nearestOnEdge gives both halves of an edge the same answer, to the last bit.
func (s *surfaceDistance) nearestOnEdge(h int32) spot {
	a, b := s.atVertex(s.halfEdges[h&^1].origin), s.atVertex(s.halfEdges[h|1].origin)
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
	first := s.firstHalf[f]
	second := s.halfEdges[first].next
	a := s.origin(first)
	normal := s.scale(a.to(s.origin(second))).cross(s.scale(a.to(s.origin(twin(second)))))
	for h := range s.around(f) {
		p := s.origin(h)
		if s.offset(p).cross(s.scale(p.to(s.origin(twin(h))))).dot(normal) <= 0 {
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
	for h := range s.around(f) {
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
