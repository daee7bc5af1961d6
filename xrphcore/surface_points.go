package xrphcore

import "math"

// A spot is the point of a face, edge or vertex that is nearest to the centre.
type spot struct {
	Point
	value  float64 // squared distance
	vertex int32   // a vertex of the smallest cell that holds the point
}

func (s *surfaceSweep) atVertex(v int32) spot {
	return spot{s.vertices[v].point(), s.vertexValue[v], v}
}

// nearestOnEdge gives both halves of an edge the same answer, to the last bit.
func (s *surfaceSweep) nearestOnEdge(h int32) spot {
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
func (s *surfaceSweep) footOnFace(f int32) (foot spot, inside bool) {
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

func (s *surfaceSweep) nearestOnFace(f int32) spot {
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

// critical adds the sign. All faces at a vertex lean the same way across that vertex's axis, with
// the shape on the side of its foreground voxel. So the distance grows into the shape exactly when
// it grows towards that voxel, and the folds of one saddle all have one sign.
func (s *surfaceSweep) critical(p spot) CriticalPoint {
	v, away := s.vertices[p.vertex], s.Centre.to(p.Point)
	growth := float64(v[0]&1)*away.x + float64(v[1]&1)*away.y + float64(v[2]&1)*away.z
	sign := -1
	if growth*float64(s.inward[p.vertex]) > 0 {
		sign = +1
	}
	return CriticalPoint{p.Point, math.Sqrt(p.value), sign}
}
