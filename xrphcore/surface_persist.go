package xrphcore

import (
	"cmp"
	"math"
	"slices"
)

// A surfaceSweep computes the persistence of closed surfaces without subdividing them. Each face,
// edge and vertex enters at its least distance from the centre, so a face is no later than its
// edges, nor an edge than its ends. That filters the dual complex, with the homology of the true
// sublevel sets. Every saddle is then an edge, and one of several folds is several edges.
type surfaceSweep struct {
	*mesh
	*Radial
	faceValue, vertexValue []float64 // squared distances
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

func (m *mesh) persist(radial *Radial) []wall {
	faces := len(m.faceStart) - 1
	s := &surfaceSweep{
		mesh: m, Radial: radial,
		faceValue: slices.Repeat([]float64{math.Inf(1)}, faces), vertexValue: make([]float64, len(m.vertices)),
		basins: newUnionFind(faces), peaks: newUnionFind(len(m.vertices)),
		role: make([]edgeRole, len(m.halfEdges)),
	}
	for i, v := range m.vertices {
		offset := s.offset(v.point())
		s.vertexValue[i] = offset.dot(offset)
	}
	walls := make([]wall, len(m.surfaces))
	for i, surface := range m.surfaces {
		w := &walls[i]
		w.Component = surface.component
		edges := s.filter(surface.faces)
		s.sweepOut(edges, w)
		s.sweepBack(edges, w)
		s.pairHandles(edges, w)
	}
	return walls
}

// filter gives the faces their values, and returns their edges in the order in which they enter.
func (s *surfaceSweep) filter(faces []int32) []edge {
	edges := make([]edge, 0, 2*len(faces))
	for _, f := range faces {
		for h := s.faceStart[f]; h < s.faceStart[f+1]; h++ {
			if twin := s.halfEdges[h].twin; h < twin {
				value, g := s.nearestOnEdge(h).value, s.halfEdges[twin].face
				edges = append(edges, edge{value, h})
				s.faceValue[f], s.faceValue[g] = min(s.faceValue[f], value), min(s.faceValue[g], value)
			}
		}
		if foot, inside := s.footOnFace(f); inside {
			s.faceValue[f] = min(s.faceValue[f], foot.value)
		}
	}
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
			w.Pairs = append(w.Pairs, pair{0, s.critical(s.nearestOnFace(g)), s.critical(s.nearestOnEdge(e.half))})
		}
	}
	w.Lo = s.critical(s.nearestOnFace(elder))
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
			w.Pairs = append(w.Pairs, pair{1, s.critical(s.nearestOnEdge(e.half)), s.critical(s.atVertex(v))})
		}
	}
	w.Hi = s.critical(s.atVertex(elder))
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
		lo, hi := s.nearestOnEdge(saddles[fork].half), s.nearestOnEdge(saddles[join].half)
		w.Handles = append(w.Handles, pair{1, s.critical(lo), s.critical(hi)})
	}
}
