package xrphcore

import (
	"cmp"
	"math"
	"slices"
)

// A surfaceFunction is what filters a mesh: a distance or a height. Its values need only be in the
// function's order.
type surfaceFunction interface {
	vertexValues() []level
	// filter gives each edge its least value. It returns the faces that may be lower still inside.
	filter(edgeValue []level) (feet []entry)

	// These find the point at which a face, an edge or a vertex enters.
	minimum(face int32) CriticalPoint
	saddle(half int32) CriticalPoint
	maximum(vertex int32) CriticalPoint
}

// A surfaceSweep computes the persistence of closed surfaces without subdividing them. Each face,
// edge and vertex enters at its least value, so a face is no later than its edges, nor an edge than
// its ends. That filters the dual complex, with the homology of the true sublevel sets. Every saddle
// is then an edge, and one of several folds is several edges. Edges of one value enter by number.
type surfaceSweep struct {
	*mesh
	surfaceFunction
	edgeValue []level
	basins    basins  // of faces, sweeping out
	peaks     peaks   // of vertices, sweeping back
	ascent    []int32 // for each vertex, its last half-edge if that enters with it, or none
	role      []edgeRole
}

// An edgeRole is what an edge does in the two sweeps.
type edgeRole uint8

const (
	closesHandle edgeRole = iota // or is yet to be swept
	joinsBasins
	joinsPeaks
	ascends // joins a lone vertex to a peak
)

func (m *mesh) persist(function surfaceFunction) []wall {
	edges := len(m.halfEdges) / 2
	s := &surfaceSweep{mesh: m, surfaceFunction: function, edgeValue: make([]level, edges), role: make([]edgeRole, edges)}
	s.descend(s.filter(s.edgeValue))
	s.ascend(s.vertexValues())
	walls := make([]wall, len(m.surfaces))
	for i, saddles := range s.saddles() {
		w, first := &walls[i], m.surfaces[i].face
		w.Component = m.surfaces[i].component
		sortEntries(saddles, func(a, b entry) int { return cmp.Compare(a.cell, b.cell) })
		w.Pairs = make([]pair, 0, len(saddles))
		s.sweepOut(saddles, w)
		s.sweepBack(saddles, w)
		s.pairHandles(saddles, w)
		w.Lo, w.Hi = s.minimum(s.basins.find(first)), s.maximum(s.peaks.find(m.halfEdges[m.firstHalf[first]].origin))
	}
	return walls
}

// descend joins each face to its neighbour across its first edge, if the two enter together. The
// sweep out would do just that, whatever came before, and find no interval. Only minima are left.
func (s *surfaceSweep) descend(feet []entry) {
	value, first := slices.Repeat([]level{math.MaxUint64}, len(s.firstHalf)), make([]int32, len(s.firstHalf))
	for h, half := range s.halfEdges {
		least, across := value[half.face], first[half.face]
		if v := s.edgeValue[h>>1]; v < least {
			least, across = v, int32(h)
		}
		value[half.face], first[half.face] = least, across
	}
	for _, foot := range feet {
		if foot.level < value[foot.cell] {
			value[foot.cell], first[foot.cell] = foot.level, none
		}
	}
	s.basins = basins{newUnionFind(len(value)), value}
	for f, h := range first {
		if h != none {
			s.basins.join(int32(f), s.halfEdges[twin(h)].face)
			s.role[h>>1] = joinsBasins
		}
	}
}

// ascend does the same for the sweep back: it joins each vertex to a higher one along its last edge.
func (s *surfaceSweep) ascend(value []level) {
	last := slices.Repeat([]int32{none}, len(value))
	for h, half := range s.halfEdges {
		along := last[half.origin]
		if s.edgeValue[h>>1] == value[half.origin] {
			along = int32(h)
		}
		last[half.origin] = along
	}
	s.peaks = peaks{newUnionFind(len(value)), value}
	for v, h := range last {
		if h == none {
			continue
		}
		if above := s.halfEdges[twin(h)].origin; value[above] > value[v] {
			s.peaks.unionFind[v], s.role[h>>1] = above, ascends
		}
	}
	s.ascent = last
}

// saddles returns, for each surface, the few edges that neither a descent nor an ascent has taken.
func (s *surfaceSweep) saddles() [][]entry {
	saddles := make([][]entry, len(s.surfaces))
	for e, role := range s.role {
		if role == closesHandle {
			on := &saddles[s.surfaceOf[s.halfEdges[2*e].face]]
			*on = append(*on, entry{s.edgeValue[e], int32(2 * e)})
		}
	}
	return saddles
}

// sweepOut pairs each minimum but the least with the saddle where its basin joins a deeper one.
func (s *surfaceSweep) sweepOut(saddles []entry, w *wall) {
	for _, e := range saddles {
		if f := s.basins.join(s.halfEdges[e.cell].face, s.halfEdges[twin(e.cell)].face); f != none {
			s.role[e.cell>>1] = joinsBasins
			if s.basins.value[f] < e.level {
				w.Pairs = append(w.Pairs, pair{0, s.minimum(f), s.saddle(e.cell)})
			}
		}
	}
}

// sweepBack pairs each maximum but the greatest with the saddle where its peak joins a higher one.
func (s *surfaceSweep) sweepBack(saddles []entry, w *wall) {
	for _, e := range slices.Backward(saddles) {
		if s.role[e.cell>>1] == joinsBasins {
			continue
		}
		if v := s.peaks.join(s.halfEdges[e.cell].origin, s.halfEdges[twin(e.cell)].origin); v != none {
			s.role[e.cell>>1] = joinsPeaks
			if s.peaks.value[v] > e.level {
				w.Pairs = append(w.Pairs, pair{1, s.saddle(e.cell), s.maximum(v)})
			}
		}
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
