package xrphcore

import "math"

// A stretch is cells of one case in a line along x, from the one whose low corner is (x, y, z).
type stretch struct {
	x, y, z, cells int32
	code           uint8
}

// surfaceCells returns the cells that the surface passes through, in scan order. A line of cells lies
// between four rows, so it merges four copies of the rows, each moved back to that line.
func surfaceCells(runs []Run) []stretch {
	rows := append(rowsOf(runs), row{y: MaxSide + 1, z: MaxSide + 1})
	stretches := make([]stretch, 0, 6*len(runs))
	var next [4]int
	lineOf := func(i int) int64 {
		return (int64(rows[next[i]].z)-int64(i>>1))<<32 + int64(rows[next[i]].y) - int64(i&1)
	}
	for next[0] < len(rows)-1 {
		line := min(lineOf(0), lineOf(1), lineOf(2), lineOf(3))
		var around [4][]Run
		var y, z int32
		for i := range around {
			if r := rows[next[i]]; lineOf(i) == line {
				around[i], y, z = runs[r.first:r.end], r.y-int32(i&1), r.z-int32(i>>1)
				next[i]++
			}
		}
		stretches = appendLine(stretches, &around, y, z)
	}
	return stretches
}

// appendLine goes from one end of a run to the next in any of the four rows, and leaves out the cells
// that are all foreground or all background.
func appendLine(stretches []stretch, around *[4][]Run, y, z int32) []stretch {
	const leftCorners, never = 0b01010101, math.MaxInt32
	flips := [4]int32{never, never, never, never} // where each row next changes
	for i, runs := range around {
		if len(runs) > 0 {
			flips[i] = runs[0].X0
		}
	}
	var left uint8 // the corners of the cell that lie at x-1
	for x := min(flips[0], flips[1], flips[2], flips[3]); x != never; {
		right := left
		for i := range around {
			if flips[i] != x {
				continue
			}
			if right ^= 1 << (2 * i); right>>(2*i)&1 == 1 {
				flips[i] = around[i][0].X1
			} else if around[i], flips[i] = around[i][1:], never; len(around[i]) > 0 {
				flips[i] = around[i][0].X0
			}
		}
		change := min(flips[0], flips[1], flips[2], flips[3])
		stretches = append(stretches, stretch{x - 1, y, z, 1, left | right<<1})
		if right != 0 && right != leftCorners && change > x+1 {
			stretches = append(stretches, stretch{x, y, z, change - x - 1, right | right<<1})
		}
		left, x = right, change
	}
	return stretches
}
