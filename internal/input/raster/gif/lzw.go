package gif

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

const longestCode = 12

// slack is how far unpack may write past its last byte.
const slack = 16

var errBadCode = errors.New("a bad LZW code")

// unpack returns the first n bytes of an LZW stream, in room if they fit. Every string of the code table
// has been written before, so the table holds places in the output, and a code is one copy. On masks
// that is several times as fast as compress/lzw, which builds each string byte by byte.
func unpack(room, stream []byte, literalBits, n int) ([]byte, error) {
	if literalBits < 2 || literalBits > 8 {
		return nil, errBadCode
	}
	type place struct{ start, length int }
	var table [1 << longestCode]place
	reset := 1 << literalBits
	out, width, next := slices.Grow(room[:0], n+slack)[:n+slack], literalBits+1, reset+1 // next is the newest entry
	for at, bit := 0, 0; at < n; {
		if bit+width > 8*len(stream) {
			return nil, io.ErrUnexpectedEOF
		}
		code, length := int(wordAt(stream, bit/8)>>(bit%8))&(1<<width-1), 1
		switch bit += width; {
		case code < reset:
			out[at] = byte(code)
		case code == reset:
			width, next = literalBits+1, reset+1
			continue
		case code == reset+1:
			return nil, io.ErrUnexpectedEOF
		case code > next:
			return nil, errBadCode
		default:
			length = min(table[code].length, n-at)
			repeat(out, at, table[code].start, length)
		}
		// The new string is this one and the byte after it, which the next code will write.
		if next < len(table)-1 {
			next++
			table[next] = place{at, length + 1}
			if next == 1<<width {
				width++
			}
		}
		at += length
	}
	return out[:n], nil
}

// repeat copies length bytes to at. The last of them may be the first that it writes.
func repeat(out []byte, at, from, length int) {
	if length <= slack {
		*(*[slack]byte)(out[at:]) = *(*[slack]byte)(out[from:])
	} else {
		copy(out[at:at+length], out[from:])
	}
	out[at+length-1] = out[from+length-1]
}

func wordAt(stream []byte, at int) uint32 {
	if at+4 <= len(stream) {
		return binary.LittleEndian.Uint32(stream[at:])
	}
	var tail [4]byte
	copy(tail[:], stream[at:])
	return binary.LittleEndian.Uint32(tail[:])
}
