// Package npy reads NumPy arrays of two or more axes.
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

// Open reads the header of a .npy file, which names no axes. The last two are taken for y and x,
// once axes of length 1 are set aside to leave two, or three if the caller expects a stack.
func Open(data []byte, stack bool) (*raster.File, error) {
	header, values, err := split(data)
	if err != nil {
		return nil, err
	}
	flat := raster.Flat{Bytes: values, FastestFirst: strings.HasPrefix(field(header, "fortran_order"), "True")}
	if flat.Layout, err = parseType(field(header, "descr")); err != nil {
		return nil, err
	}
	if flat.Axes, err = parseShape(field(header, "shape"), stack); err != nil {
		return nil, err
	}
	return flat.File()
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

func parseShape(text string, stack bool) ([]raster.Axis, error) {
	text, _, _ = strings.Cut(text, ")")
	var axes []raster.Axis
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune("(, L", r) }) {
		side, err := strconv.Atoi(word)
		if err != nil || len(axes) == 64 {
			return nil, raster.Damaged("bad .npy shape")
		}
		axes = append(axes, raster.Axis{Name: raster.Unnamed, Length: side})
	}
	if len(axes) < 2 {
		return nil, fmt.Errorf("an array of shape %s is no image: save one with 2 or more axes", raster.Shape(axes))
	}
	nameRowsAndColumns(axes, stack)
	return axes, nil
}

func nameRowsAndColumns(axes []raster.Axis, stack bool) {
	kept, least := make([]*raster.Axis, len(axes)), 2
	for i := range axes {
		kept[i] = &axes[i]
	}
	if stack {
		least = 3
	}
	single := func(a *raster.Axis) bool { return a.Length == 1 }
	for len(kept) > least && slices.ContainsFunc(kept, single) {
		i := len(kept) - 1 // a last axis of length 1 is usually a channel, so it goes first
		if !single(kept[i]) {
			i = slices.IndexFunc(kept, single)
		}
		kept = slices.Delete(kept, i, i+1)
	}
	kept[len(kept)-2].Name, kept[len(kept)-1].Name = raster.Y, raster.X
}
