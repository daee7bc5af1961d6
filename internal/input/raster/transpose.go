package raster

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// transpose returns a copy of an array whose axes are stored in the order from, with them in the
// order to. Both are slowest first, and a sample has size bytes.
func transpose(src []byte, size int, axes []Axis, from, to []int) []byte {
	for len(from) > 2 && from[len(from)-1] == to[len(to)-1] { // what stays together moves as one sample
		size, from, to = size*axes[to[len(to)-1]].Length, from[:len(from)-1], to[:len(to)-1]
	}
	srcStride, dstStride := strides(size, axes, from), strides(size, axes, to)
	across, down := from[len(from)-1], to[len(to)-1]
	m := matrix{size, axes[down].Length, axes[across].Length, srcStride[down], dstStride[across]}
	dst := make([]byte, len(src))
	var walk func(dst, src []byte, outer []int)
	walk = func(dst, src []byte, outer []int) {
		if len(outer) == 0 {
			m.flip(dst, src)
			return
		}
		for axis, i := outer[0], 0; i < axes[axis].Length; i++ {
			walk(dst[i*dstStride[axis]:], src[i*srcStride[axis]:], outer[1:])
		}
	}
	walk(dst, src, slices.DeleteFunc(slices.Clone(to), func(axis int) bool { return axis == across || axis == down }))
	return dst
}

// strides returns the bytes between neighbours along each axis.
func strides(size int, axes []Axis, order []int) []int {
	stride := make([]int, len(axes))
	for _, axis := range slices.Backward(order) {
		stride[axis], size = size, size*axes[axis].Length
	}
	return stride
}

// A matrix is the samples along two axes: the fastest of the source and the fastest of the copy.
type matrix struct {
	size, rows, columns int
	srcPitch, dstPitch  int // bytes between rows
}

// flip writes the matrix's columns as the rows of dst, which is all zeros. It works in tiles, so
// that each line of the cache is fetched once.
func (m matrix) flip(dst, src []byte) {
	side := max(64/m.size, 8)
	for top := 0; top < m.rows; top += side {
		for left := 0; left < m.columns; left += side {
			tile := m
			tile.rows, tile.columns = min(side, m.rows-top), min(side, m.columns-left)
			if from := src[top*m.srcPitch+left*m.size:]; !tile.blank(from) {
				tile.flipTile(dst[left*m.dstPitch+top*m.size:], from)
			}
		}
	}
}

func (m matrix) blank(src []byte) bool {
	for y := range m.rows {
		if row := src[y*m.srcPitch:][:m.columns*m.size]; bytes.Count(row, []byte{0}) < len(row) {
			return false
		}
	}
	return true
}

// flipTile takes squares that are a word wide as whole words, and the rest sample by sample.
func (m matrix) flipTile(dst, src []byte) {
	rows, columns := 0, 0
	if 8%m.size == 0 {
		side := 8 / m.size
		rows, columns = m.rows/side*side, m.columns/side*side
		for x := 0; x < columns; x += side {
			for y := 0; y < rows; y += side {
				m.flipSquare(dst[x*m.dstPitch+y*m.size:], src[y*m.srcPitch+x*m.size:], side)
			}
		}
	}
	for y := range m.rows {
		if y == rows {
			columns = 0
		}
		for x := columns; x < m.columns; x++ {
			if to, from := x*m.dstPitch+y*m.size, y*m.srcPitch+x*m.size; m.size == 1 {
				dst[to] = src[from]
			} else {
				copy(dst[to:to+m.size], src[from:])
			}
		}
	}
}

// flipSquare swaps the square's two off-diagonal quarters, then those of each quarter, and so on.
// Most squares of a mask hold one value, and need no swap.
func (m matrix) flipSquare(dst, src []byte, side int) {
	var words [8]uint64
	first, differ := binary.LittleEndian.Uint64(src), uint64(0)
	for i := range side {
		word := binary.LittleEndian.Uint64(src[i*m.srcPitch:])
		words[i&7], differ = word, differ|(word^first)
	}
	if differ|first == 0 {
		return
	}
	if bits := 8 * m.size; differ != 0 || first<<bits|first>>(64-bits) != first {
		for half, width, mask := side/2, 32, uint64(1)<<32-1; half > 0; half, width = half/2, width/2 {
			for i := 0; i < side; i = (i + half + 1) &^ half {
				near, far := &words[i&7], &words[(i+half)&7]
				swap := (*near>>(width&63) ^ *far) & mask
				*near, *far = *near^swap<<(width&63), *far^swap
			}
			mask ^= mask << (width / 2)
		}
	}
	for i := range side {
		binary.LittleEndian.PutUint64(dst[i*m.dstPitch:], words[i&7])
	}
}
