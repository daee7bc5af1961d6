package xrphcore

import (
	"cmp"
	"math"
	"slices"
)

// A surfaceFunction is what filters a mesh: a distance or a height. Its values need only be in the
// function's order.
type surfaceFunction interface {
	vertexValues() []float64
	// filter lowers each of these faces to its least value, and returns their edges with theirs.
	filter(faces []int32, faceValue []float64) []edge

	// These find the point at which a face, an edge or a vertex enters.
	minimum(face int32) CriticalPoint
	saddle(half int32) CriticalPoint
	maximum(vertex int32) CriticalPoint
}

// A surfaceSweep computes the persistence of closed surfaces without subdividing them. Each face,
// edge and vertex enters at its least value, so a face is no later than its edges, nor an edge than
// its ends. That filters the dual complex, with the homology of the true sublevel sets. Every saddle
// is then an edge, and one of several folds is several edges.
type surfaceSweep struct {
	*mesh
	surfaceFunction
	faceValue, vertexValue []float64
	basins                 unionFind // of faces, sweeping out
	peaks                  unionFind // of vertices, sweeping back
	role                   []edgeRole
}

// An edgeRole is what an edge does in the two sweeps. Both its halves carry it.
type edgeRole uint8

const (
	closesHandle edgeRole = iota
	joinsBasins
	joinsPeaks
)

// An edge is named by the first of its two halves.
type edge struct {
	value float64
	half  int32
}

func (m *mesh) persist(function surfaceFunction) []wall {
	faces := len(m.faceStart) - 1
	s := &surfaceSweep{
		mesh: m, surfaceFunction: function,
		faceValue: slices.Repeat([]float64{math.Inf(1)}, faces), vertexValue: function.vertexValues(),
		basins: newUnionFind(faces), peaks: newUnionFind(len(m.vertices)),
		role: make([]edgeRole, len(m.halfEdges)),
	}
	walls := make([]wall, len(m.surfaces))
	for i, surface := range m.surfaces {
		w := &walls[i]
		w.Component = surface.component
		edges := inOrder(s.filter(surface.faces, s.faceValue))
		s.sweepOut(edges, w)
		s.sweepBack(edges, w)
		s.pairHandles(edges, w)
	}
	return walls
}

// inOrder sorts edges into the order in which they enter.
func inOrder(edges []edge) []edge {
	slices.SortFunc(edges, func(a, b edge) int {
		if a.value != b.value {
			return cmp.Compare(a.value, b.value)
		}
		return cmp.Compare(a.half, b.half)
	})
	return edges
}

// sweepOut pairs each minimum but the least with the saddle where its basin joins a deeper one.
func (s *surfaceSweep) sweepOut(edges []edge, w *wall) {
	var elder int32
	for _, e := range edges {
		h := s.halfEdges[e.half]
		f, g := s.basins.find(h.face), s.basins.find(s.halfEdges[h.twin].face)
		if f == g {
			continue
		}
		if cmp.Or(cmp.Compare(s.faceValue[f], s.faceValue[g]), cmp.Compare(f, g)) > 0 {
			f, g = g, f
		}
		elder, s.basins[g] = f, f
		s.role[e.half], s.role[h.twin] = joinsBasins, joinsBasins
		if s.faceValue[g] < e.value {
			w.Pairs = append(w.Pairs, pair{0, s.minimum(g), s.saddle(e.half)})
		}
	}
	w.Lo = s.minimum(elder)
}

// sweepBack pairs each maximum but the greatest with the saddle where its peak joins a higher one.
func (s *surfaceSweep) sweepBack(edges []edge, w *wall) {
	var elder int32
	for _, e := range slices.Backward(edges) {
		if s.role[e.half] == joinsBasins {
			continue
		}
		h := s.halfEdges[e.half]
		u, v := s.peaks.find(h.origin), s.peaks.find(s.halfEdges[h.twin].origin)
		if u == v {
			continue
		}
		if cmp.Or(cmp.Compare(s.vertexValue[u], s.vertexValue[v]), cmp.Compare(u, v)) < 0 {
			u, v = v, u
		}
		elder, s.peaks[v] = u, u
		s.role[e.half], s.role[h.twin] = joinsPeaks, joinsPeaks
		if s.vertexValue[v] > e.value {
			w.Pairs = append(w.Pairs, pair{1, s.saddle(e.half), s.maximum(v)})
		}
	}
	w.Hi = s.maximum(elder)
}

// pairHandles pairs the saddles that neither sweep used, two for each handle of the surface.
func (s *surfaceSweep) pairHandles(edges []edge, w *wall) {
	saddles := slices.DeleteFunc(edges, func(e edge) bool { return s.role[e.half] != closesHandle })
	if len(saddles) == 0 {
		return
	}
	// Glued along the edges that joined basins, the faces make one disc. Walk round its rim.
	place := make(map[int32]int32, 2*len(saddles))
	for h := saddles[0].half; len(place) < 2*len(saddles); {
		if s.role[h] == closesHandle {
			place[h] = int32(len(place))
		}
		for h = s.next(h); s.role[h] == joinsBasins; {
			h = s.next(s.halfEdges[h].twin)
		}
	}
	chords := make([]chord, len(saddles))
	for i, e := range saddles {
		chords[i] = chord{place[e.half], place[s.halfEdges[e.half].twin]}
	}
	for fork, join := range reebLoops(chords) {
		w.Handles = append(w.Handles, pair{1, s.saddle(saddles[fork].half), s.saddle(saddles[join].half)})
	}
}

// signAt returns the sign of a critical point at or beside vertex v, where the function grows along
// the gradient. All faces at a vertex lean the same way across that vertex's axis, with the shape on
// the side of its foreground voxel. So the function grows into the shape exactly when it grows
// towards that voxel, and the folds of one saddle all have one sign.
func (m *mesh) signAt(v int32, gradient vector) int {
	at := m.vertices[v]
	growth := float64(at[0]&1)*gradient.x + float64(at[1]&1)*gradient.y + float64(at[2]&1)*gradient.z
	if growth*float64(m.inward[v]) > 0 {
		return +1
	}
	return -1
}
