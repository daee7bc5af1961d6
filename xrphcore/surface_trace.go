package xrphcore

import (
	"math"
	"slices"
)

// A mesh is the closed surfaces of a volume, as half-edges. The half-edges of a face are
// consecutive, and run anticlockwise as seen from the background.
type mesh struct {
	vertices  []vertex
	inward    []int8 // for each vertex, +1 if its foreground voxel is further along its axis, else -1
	halfEdges []halfEdge
	faceStart []int32 // face f has the half-edges from faceStart[f] up to faceStart[f+1]
	surfaces  []surface
}

type halfEdge struct{ origin, twin, face int32 }

type surface struct {
	component int
	faces     []int32
}

func (m *mesh) next(h int32) int32 {
	if face := m.halfEdges[h].face; h+1 == m.faceStart[face+1] {
		return m.faceStart[face]
	}
	return h + 1
}

func (m *mesh) origin(h int32) Point { return m.vertices[m.halfEdges[h].origin].point() }

func traceSurfaces(s *Shape) *mesh {
	b := meshBuilder{shape: s, cells: cellFaces(), mesh: mesh{faceStart: []int32{0}}}
	b.runComponent, _ = connect(s.runs, throughCorners)
	rows := rowsOf(s.runs)
	for _, line := range cellLines(rows) {
		var around [4]row
		for i := range int32(4) {
			around[i] = findRow(rows, line.y+i&1, line.z+i>>1)
		}
		b.addLine(around)
	}
	b.pairTwins()
	b.gatherSurfaces()
	m := b.mesh
	return &m
}

// cellLines returns, in scan order, the lines of cells along x that touch any of these rows.
func cellLines(rows []row) []row {
	lines := make([]row, 0, 4*len(rows))
	for _, r := range rows {
		for i := range int32(4) {
			lines = append(lines, row{y: r.y - i&1, z: r.z - i>>1})
		}
	}
	slices.SortFunc(lines, compareRowPlaces)
	return slices.Compact(lines)
}

type meshBuilder struct {
	mesh
	shape        *Shape
	cells        [256][][]vertex
	runComponent []int32
	component    []int32 // of each face

	// Vertices are shared only between neighbouring slices, so three planes of them are enough.
	planes [3]plane
}

// A plane numbers the vertices that have one z, by their x and y.
type plane struct {
	z      int32
	number map[[2]int32]int32
}

// addLine adds the cells between four rows, and jumps over those that are all foreground or all
// background. It uses each row's first as a cursor.
func (b *meshBuilder) addLine(around [4]row) {
	const leftCorners = 0b01010101
	y, z := around[0].y, around[0].z
	var left int // the corners of the cell that lie at x-1
	var run int32
	for x := int32(-1); ; {
		right, change := 0, int32(math.MaxInt32)
		for i := range around {
			r := &around[i]
			if r.first < r.end && b.shape.runs[r.first].X1 <= x {
				r.first++
			}
			if r.first == r.end {
				continue
			}
			if next := b.shape.runs[r.first]; next.X0 <= x {
				right, run, change = right|1<<(2*i), r.first, min(change, next.X1)
			} else {
				change = min(change, next.X0)
			}
		}
		b.addCell(vertex{2 * (x - 1), 2 * y, 2 * z}, left|right<<1, b.runComponent[run])
		if change == math.MaxInt32 {
			return
		}
		left, x = right, x+1
		if right == 0 || right == leftCorners {
			x = change
		}
	}
}

func (b *meshBuilder) addCell(at vertex, code int, component int32) {
	for _, face := range b.cells[code] {
		for _, v := range face {
			origin := b.numberVertex(vertex{at[0] + v[0], at[1] + v[1], at[2] + v[2]}, v.inward(code))
			b.halfEdges = append(b.halfEdges, halfEdge{origin: origin, face: int32(len(b.component))})
		}
		b.faceStart = append(b.faceStart, int32(len(b.halfEdges)))
		b.component = append(b.component, component)
	}
}

func (b *meshBuilder) numberVertex(v vertex, inward int8) int32 {
	p := &b.planes[(v[2]+3)%3]
	if p.number == nil || p.z != v[2] {
		*p = plane{v[2], make(map[[2]int32]int32, len(p.number))}
	}
	number, known := p.number[[2]int32{v[0], v[1]}]
	if !known {
		number = int32(len(b.vertices))
		p.number[[2]int32{v[0], v[1]}] = number
		b.vertices, b.inward = append(b.vertices, v), append(b.inward, inward)
	}
	return number
}

// pairTwins finds for each half-edge the one that runs the other way. Until then a half-edge waits
// in a list at its origin, chained through its twin field.
func (b *meshBuilder) pairTwins() {
	const none = -1
	waiting := slices.Repeat([]int32{none}, len(b.vertices))
	for h := range int32(len(b.halfEdges)) {
		from, to := b.halfEdges[h].origin, b.halfEdges[b.next(h)].origin
		link := &waiting[to]
		for *link != none && b.halfEdges[b.next(*link)].origin != from {
			link = &b.halfEdges[*link].twin
		}
		if twin := *link; twin != none {
			*link = b.halfEdges[twin].twin
			b.halfEdges[h].twin, b.halfEdges[twin].twin = twin, h
		} else {
			b.halfEdges[h].twin, waiting[from] = waiting[from], h
		}
	}
}

// gatherSurfaces groups the faces into connected surfaces, in the order in which a scan meets them.
func (b *meshBuilder) gatherSurfaces() {
	sets := newUnionFind(len(b.component))
	for _, h := range b.halfEdges {
		sets.unite(h.face, b.halfEdges[h.twin].face)
	}
	number, count := sets.number()
	b.surfaces = make([]surface, count)
	for face, n := range number {
		s := &b.surfaces[n]
		s.component, s.faces = int(b.component[face])+1, append(s.faces, int32(face))
	}
}
