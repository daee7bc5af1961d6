package xrphcore

import (
	"cmp"
	"iter"
	"slices"
	"sort"
)

// A mesh is the closed surfaces of a volume, as half-edges. Edge e has the halves 2e and 2e+1. Those
// of a face run anticlockwise as seen from the background. All is numbered as a scan meets it.
type mesh struct {
	vertices  []vertex
	inward    []int8 // for each vertex, +1 if its foreground voxel is further along its axis, else -1
	halfEdges []halfEdge
	firstHalf []int32   // of each face
	surfaceOf []int32   // each face
	surfaces  []surface // by component, each exterior first
}

type halfEdge struct{ origin, next, face int32 }

func twin(h int32) int32 { return h ^ 1 }

type surface struct {
	component int
	face      int32 // the first
}

func (m *mesh) origin(h int32) Point { return m.vertices[m.halfEdges[h].origin].point() }

// around yields the half-edges of a face.
func (m *mesh) around(face int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for h := m.firstHalf[face]; yield(h); {
			if h = m.halfEdges[h].next; h == m.firstHalf[face] {
				return
			}
		}
	}
}

func traceSurfaces(s *Shape) *mesh {
	stretches, table := surfaceCells(s.runs), stencils()
	var vertices, edges, faces int
	for _, along := range stretches {
		n, t := int(along.cells), &table[along.code]
		vertices, edges, faces = vertices+n*len(t.vertices), edges+n*int(t.edges), faces+n*len(t.faces)
	}
	b := meshBuilder{sheets: make(unionFind, faces), mesh: &mesh{
		vertices: make([]vertex, vertices), inward: make([]int8, vertices),
		halfEdges: make([]halfEdge, 2*edges), firstHalf: make([]int32, faces),
	}}
	for _, along := range stretches {
		for x := along.x; x < along.x+along.cells; x++ {
			b.stamp(&table[along.code], 2*x, 2*along.y, 2*along.z)
		}
	}
	b.gatherSurfaces(s.runs)
	return b.mesh
}

type meshBuilder struct {
	*mesh
	sheets             unionFind // of faces
	vertex, half, face int32     // the next of each

	// A step along an axis keeps cells in scan order. So the half-edges that cells offer on their high
	// sides are met in the order of the offers, and nothing has to be looked up.
	waiting [3]queue

	// What the numbers of the current stencil stand for.
	vertexAt, halfAt [256]int32
}

// stamp adds the cell whose low corner is at these half voxels.
func (b *meshBuilder) stamp(t *stencil, x, y, z int32) {
	halves, firstHalf, firstFace := b.halfEdges, b.half, b.face
	for i := range t.vertices {
		v := &t.vertices[i]
		b.vertices[b.vertex], b.inward[b.vertex] = vertex{x + v.vertex[0], y + v.vertex[1], z + v.vertex[2]}, v.inward
		b.vertexAt[v.slot] = b.vertex
		b.vertex++
	}
	for i, h := range t.halves {
		b.halfAt[uint8(i)] = firstHalf + int32(h.fresh)
	}
	for i, f := range t.faces {
		b.sheets[firstFace+int32(i)] = firstFace + int32(f.sheet)
	}
	for _, s := range t.met {
		h := b.waiting[s.axis].pop()
		other := halves[h]
		b.halfAt[s.half], b.vertexAt[s.to], b.vertexAt[s.from] = twin(h), other.origin, halves[other.next].origin
		b.sheets.unite(other.face, firstFace+int32(s.face))
	}
	for i, h := range t.halves {
		halves[b.halfAt[uint8(i)]] = halfEdge{b.vertexAt[h.origin], b.halfAt[h.next], firstFace + int32(h.face)}
	}
	for i, f := range t.faces {
		b.firstHalf[firstFace+int32(i)] = b.halfAt[f.first]
	}
	for _, s := range t.offered {
		b.waiting[s.axis].push(b.halfAt[s.half])
	}
	b.half, b.face = firstHalf+2*t.edges, firstFace+int32(len(t.faces))
}

// A queue is first in, first out.
type queue struct {
	items []int32
	head  int
}

func (q *queue) push(item int32) {
	if len(q.items) == cap(q.items) && q.head > len(q.items)/2 {
		q.items, q.head = q.items[:copy(q.items, q.items[q.head:])], 0
	}
	q.items = append(q.items, item)
}

func (q *queue) pop() int32 {
	q.head++
	return q.items[q.head-1]
}

// gatherSurfaces numbers the connected surfaces. A scan meets a component's exterior before its
// cavities, and the sort keeps it there.
func (b *meshBuilder) gatherSurfaces(runs []Run) {
	component, _ := connect(runs, throughCorners)
	sheetOf, count := b.sheets.number()
	b.surfaces = make([]surface, 0, count)
	for face, sheet := range sheetOf {
		if int(sheet) == len(b.surfaces) {
			run := b.runBeside(b.halfEdges[b.firstHalf[face]].origin, runs)
			b.surfaces = append(b.surfaces, surface{int(component[run]) + 1, int32(face)})
		}
	}
	slices.SortFunc(b.surfaces, func(p, q surface) int { return cmp.Or(p.component-q.component, int(p.face-q.face)) })
	place := make([]int32, count)
	for i, s := range b.surfaces {
		place[sheetOf[s.face]] = int32(i)
	}
	for face, sheet := range sheetOf {
		sheetOf[face] = place[sheet]
	}
	b.surfaceOf = sheetOf
}

// runBeside returns the run that holds a vertex's foreground voxel.
func (m *mesh) runBeside(v int32, runs []Run) int {
	voxel := m.vertices[v]
	for axis, halves := range voxel {
		voxel[axis] = (halves + halves&1*int32(m.inward[v])) / 2
	}
	return sort.Search(len(runs), func(i int) bool {
		return cmp.Or(runs[i].Z-voxel[2], runs[i].Y-voxel[1], runs[i].X1-1-voxel[0]) >= 0
	})
}
