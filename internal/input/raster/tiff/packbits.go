package tiff

import (
	"io"

	"xrph/internal/input/raster"
)

// An unpacker reads PackBits data. A packet may run over the end of a row.
type unpacker struct {
	data    []byte
	left    int  // bytes that the current packet has yet to give
	literal bool // they are the next bytes of data, and not copies of value
	value   byte
}

func (u *unpacker) Read(p []byte) (int, error) {
	done := 0
	for done < len(p) {
		if u.left == 0 && !u.nextPacket() {
			return done, io.EOF
		}
		n := min(u.left, len(p)-done)
		if u.literal {
			u.data = u.data[copy(p[done:done+n], u.data):]
		} else {
			raster.Fill(p[done:done+n], u.value)
		}
		done, u.left = done+n, u.left-n
	}
	return done, nil
}

func (u *unpacker) nextPacket() bool {
	if len(u.data) < 2 {
		return false
	}
	switch count := int(int8(u.data[0])); {
	case count >= 0:
		u.literal, u.left, u.data = true, min(count+1, len(u.data)-1), u.data[1:]
	case count > -128:
		u.literal, u.left, u.value, u.data = false, 1-count, u.data[1], u.data[2:]
	default:
		u.literal, u.data = false, u.data[1:]
	}
	return true
}
