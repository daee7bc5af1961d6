package xrphcore

import (
	"cmp"
	"slices"
)

// A row is the runs[first:end] that share a y and a z.
type row struct{ y, z, first, end int32 }

func rowsOf(runs []Run) []row {
	var rows []row
	for i := 0; i < len(runs); {
		first := i
		for i++; i < len(runs) && runs[i].Y == runs[first].Y && runs[i].Z == runs[first].Z; {
			i++
		}
		rows = append(rows, row{runs[first].Y, runs[first].Z, int32(first), int32(i)})
	}
	return rows
}

// findRow returns the row at (y, z), which is empty if it holds no run.
func findRow(rows []row, y, z int32) row {
	i, found := slices.BinarySearchFunc(rows, row{y: y, z: z}, compareRowPlaces)
	if !found {
		return row{y: y, z: z}
	}
	return rows[i]
}

func compareRowPlaces(a, b row) int { return cmp.Or(cmp.Compare(a.z, b.z), cmp.Compare(a.y, b.y)) }

func compareRows(a, b Run) int { return cmp.Or(cmp.Compare(a.Z, b.Z), cmp.Compare(a.Y, b.Y)) }

// reach is how far two pixels may be apart along the other axes and still be joined.
type reach = int32

const (
	throughSides   reach = 0
	throughCorners reach = 1
)

// connect numbers the connected components of runs from 0, in scan order.
func connect(runs []Run, by reach) (component []int32, count int) {
	sets := newUnionFind(len(runs))
	rows := rowsOf(runs)
	behind := 0 // the first row that can touch the current one from the slice before
	for i, r := range rows {
		if i > 0 && rows[i-1].z == r.z && rows[i-1].y == r.y-1 {
			joinRows(sets, runs, rows[i-1], r, by)
		}
		for compareRowPlaces(rows[behind], row{y: r.y - by, z: r.z - 1}) < 0 {
			behind++
		}
		for j := behind; rows[j].z == r.z-1 && rows[j].y <= r.y+by; j++ {
			joinRows(sets, runs, rows[j], r, by)
		}
	}
	return sets.number()
}

func joinRows(sets unionFind, runs []Run, a, b row, by reach) {
	for i, j := a.first, b.first; i < a.end && j < b.end; {
		p, q := &runs[i], &runs[j]
		if p.X0 < q.X1+by && q.X0 < p.X1+by {
			sets.unite(i, j)
		}
		if p.X1 < q.X1 {
			i++
		} else {
			j++
		}
	}
}

// A unionFind holds each element's parent. The elder rule sets parents itself.
type unionFind []int32

func newUnionFind(n int) unionFind {
	sets := make(unionFind, n)
	for i := range sets {
		sets[i] = int32(i)
	}
	return sets
}

func (u unionFind) find(i int32) int32 {
	for u[i] != i {
		u[i] = u[u[i]]
		i = u[i]
	}
	return i
}

// unite keeps the earlier root, so that every parent precedes its child.
func (u unionFind) unite(i, j int32) {
	i, j = u.find(i), u.find(j)
	u[max(i, j)] = min(i, j)
}

// number turns a forest built by unite, in place, into each element's set, counted from 0.
func (u unionFind) number() (set []int32, count int) {
	for i, parent := range u {
		if int(parent) == i {
			u[i] = int32(count)
			count++
		} else {
			u[i] = u[parent]
		}
	}
	return u, count
}
