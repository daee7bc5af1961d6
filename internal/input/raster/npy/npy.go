// Package npy reads NumPy arrays of two or three axes. The last index is x.
package npy

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"xrph/internal/input/raster"
)

// Match reports whether data starts as a .npy file does.
func Match(data []byte) bool { return bytes.HasPrefix(data, []byte("\x93NUMPY")) }

type array struct {
	raster.Layout
	pages   int
	fortran bool // the first index is stored fastest
	values  []byte
}

// Open reads the header of a .npy file. The first of three axes counts pages. Axes of length 1
// are dropped to leave two, or three if the caller expects a stack.
func Open(data []byte, stack bool) (*raster.File, error) {
	header, values, err := split(data)
	if err != nil {
		return nil, err
	}
	a := &array{pages: 1, values: values, fortran: strings.HasPrefix(field(header, "fortran_order"), "True")}
	if a.Layout, err = parseType(field(header, "descr")); err != nil {
		return nil, err
	}
	shape, err := parseShape(field(header, "shape"), stack)
	if err != nil {
		return nil, err
	}
	a.Height, a.Width = shape[len(shape)-2], shape[len(shape)-1]
	if len(shape) == 3 {
		a.pages = shape[0]
	}
	file := &raster.File{Pages: a.pages, Page: a.page, Stack: len(shape) == 3}
	if len(values)/a.RowBytes()/a.Height < a.pages {
		file.Fault = raster.ErrCutOff
	}
	return file, nil
}

func split(data []byte) (header string, values []byte, err error) {
	if len(data) < 12 {
		return "", nil, raster.ErrCutOff
	}
	start, size := 10, int(binary.LittleEndian.Uint16(data[8:]))
	if version := data[6]; version > 1 {
		start, size = 12, int(binary.LittleEndian.Uint32(data[8:]))
	}
	text, err := raster.Slice(data, start, size)
	if err != nil {
		return "", nil, err
	}
	return strings.ReplaceAll(string(text), `"`, "'"), data[start+size:], nil
}

// field returns the header, a Python dictionary, from the value of key onwards.
func field(header, key string) string {
	_, after, _ := strings.Cut(header, "'"+key+"'")
	return strings.TrimLeft(after, ": ")
}

func parseType(text string) (raster.Layout, error) {
	name, _, _ := strings.Cut(strings.TrimPrefix(text, "'"), "'")
	l := raster.Layout{Channels: 1, Sample: raster.Sample{BigEndian: strings.HasPrefix(name, ">")}}
	code := strings.TrimLeft(name, "<>|=")
	switch code {
	case "b1":
		l.Full = 1
	case "u1", "u2", "u4", "u8":
	case "i1", "i2", "i4", "i8":
		l.Kind = raster.Signed
	case "f2", "f4", "f8":
		l.Kind = raster.Float
	case "O":
		return l, fmt.Errorf("a .npy of pickled Python objects is not supported: save the array alone (of a Cellpose _seg.npy, its %q entry)", "masks")
	default:
		return l, fmt.Errorf("the NumPy type %.20q is not supported: save booleans, integers or floats", name)
	}
	l.Bits = 8 * int(code[1]-'0')
	return l, nil
}

func parseShape(text string, stack bool) ([]int, error) {
	text, _, _ = strings.Cut(text, ")")
	var shape []int
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune("(, L", r) }) {
		side, err := strconv.Atoi(word)
		if err != nil || len(shape) == 64 {
			return nil, raster.Damaged("bad .npy shape")
		}
		shape = append(shape, side)
	}
	axes := 2
	if stack {
		axes = 3
	}
	for len(shape) > axes && slices.Contains(shape, 1) {
		i := len(shape) - 1 // a last axis of length 1 is usually a channel, so it goes first
		if shape[i] != 1 {
			i = slices.Index(shape, 1)
		}
		shape = slices.Delete(shape, i, i+1)
	}
	if len(shape) < 2 || len(shape) > 3 {
		return nil, fmt.Errorf("an array of shape %v is not supported: save one with 2 or 3 axes", shape)
	}
	return shape, raster.CheckSides(shape...)
}

func (a *array) page(z int) raster.Image {
	return raster.Image{Layout: a.Layout, Decode: func() (raster.Rows, error) {
		if a.fortran {
			return a.gathered(z), nil
		}
		return raster.Held(a.Layout, a.values[z*a.Height*a.RowBytes():]), nil
	}}
}

// gathered returns the rows of one page of an array in Fortran order.
func (a *array) gathered(z int) raster.Rows {
	return func(yield func([]byte) error) error {
		size, row := a.PixelBytes(), make([]byte, a.RowBytes())
		for y := range a.Height {
			for x := range a.Width {
				copy(row[x*size:][:size], a.values[((x*a.Height+y)*a.pages+z)*size:])
			}
			if err := yield(row); err != nil {
				return err
			}
		}
		return nil
	}
}
