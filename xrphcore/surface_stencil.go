package xrphcore

import (
	"cmp"
	"slices"
	"sync"
)

// A stencil is the faces of one case of a cell, laid out for stamping into a mesh. A cell shares its
// low sides with cells that a scan has met already, and its high sides with cells yet to come.
type stencil struct {
	vertices []stencilVertex // those on no low side, which no earlier cell has
	met      []seam          // the edges on the low sides
	offered  []seam          // the edges on the high sides
	halves   []stencilHalf
	faces    []stencilFace
	edges    int32 // how many are on no low side
}

// In a stencil, vertices, halves and faces go by small numbers of their own. A vertex's is its slot.
type (
	stencilVertex struct {
		vertex
		slot   uint8
		inward int8
	}
	stencilHalf struct {
		origin, next, face uint8
		fresh              int8 // its place among the halves of the cell's new edges
	}
	stencilFace struct{ first, sheet uint8 } // sheet is the first face that it is connected with
)

// A seam is a half-edge on a side of the cell, the one across this axis.
type seam struct {
	axis, half, from, to, face uint8
	middle                     int32 // orders the seams of a side alike in both its cells
}

// slot numbers the points of a cell, below 32.
func (v vertex) slot() uint8 { return uint8(v[0] + 3*v[1] + 9*v[2]) }

var stencils = sync.OnceValue(func() *[256]stencil {
	var table [256]stencil
	for code := range table {
		table[code] = newStencil(code)
	}
	return &table
})

func newStencil(code int) (s stencil) {
	faces := hullFaces(cellPoints(code))
	sheets, halves := newUnionFind(len(faces)), map[[2]vertex]stencilHalf{}
	for f, face := range faces {
		first := len(s.halves)
		s.faces = append(s.faces, stencilFace{first: uint8(first)})
		for i, from := range face {
			to := face[(i+1)%len(face)]
			h := stencilHalf{origin: from.slot(), next: uint8(first + (i+1)%len(face)), face: uint8(f)}
			s.addVertex(from, code)
			if twin, inside := halves[[2]vertex{to, from}]; inside {
				h.fresh = twin.fresh + 1
				sheets.unite(int32(f), int32(twin.face))
			} else if onLowSide := s.addSeam(from, to, h.face); !onLowSide {
				h.fresh = int8(2 * s.edges)
				s.edges++
			}
			halves[[2]vertex{from, to}], s.halves = h, append(s.halves, h)
		}
	}
	for f := range s.faces {
		s.faces[f].sheet = uint8(sheets.find(int32(f)))
	}
	for _, seams := range [][]seam{s.met, s.offered} {
		slices.SortFunc(seams, func(a, b seam) int { return cmp.Compare(a.middle, b.middle) })
	}
	return s
}

func (s *stencil) addVertex(v vertex, code int) {
	own := stencilVertex{v, v.slot(), v.inward(code)}
	if !slices.Contains(v[:], 0) && !slices.Contains(s.vertices, own) {
		s.vertices = append(s.vertices, own)
	}
}

// addSeam lists the next half-edge, if it lies on a side.
func (s *stencil) addSeam(from, to vertex, face uint8) (onLowSide bool) {
	for axis := range uint8(3) {
		if from[axis] != to[axis] || from[axis] == 1 {
			continue
		}
		middle := from[0] + to[0] + 5*(from[1]+to[1]) + 25*(from[2]+to[2])
		on := seam{axis, uint8(len(s.halves)), from.slot(), to.slot(), face, middle}
		if from[axis] == 0 {
			s.met = append(s.met, on)
			return true
		}
		s.offered = append(s.offered, on)
	}
	return false
}
