package nifti

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"xrph/internal/input/raster"
)

var errDetached = errors.New("a NIfTI header with its voxels in a separate .img file is not supported: save the volume as .nii or .nii.gz")

// A version says where the fields of a header lie, and how wide its numbers are.
type version struct {
	size                                        int
	magic, datatype, dim, pixdim, offset, slope int
	dimBits, realBits                           int
	offsetKind                                  raster.Kind
	bigEndian                                   bool
}

var (
	nifti1 = version{size: 348, magic: 344, datatype: 70, dim: 40, pixdim: 76, offset: 108, slope: 112, dimBits: 16, realBits: 32, offsetKind: raster.Float}
	nifti2 = version{size: 540, magic: 4, datatype: 12, dim: 16, pixdim: 104, offset: 168, slope: 176, dimBits: 64, realBits: 64, offsetKind: raster.Signed}
)

// identify tells the version and the byte order from the first field, the header's own size.
func identify(b []byte) (version, bool) {
	for _, v := range []version{nifti1, nifti2} {
		for _, v.bigEndian = range []bool{false, true} {
			if len(b) >= 4 && v.number(b, raster.Signed, 32, 0) == float64(v.size) {
				return v, true
			}
		}
	}
	return version{}, false
}

// number returns entry i of the array that b starts with.
func (v version) number(b []byte, kind raster.Kind, bits, i int) float64 {
	return raster.Sample{Kind: kind, Bits: bits, BigEndian: v.bigEndian}.Value(b[i*bits/8:])
}

type header struct {
	raster.Layout
	pages            int
	offset           float64
	slope, intercept float64
	spacing          []float64
}

func parseHeader(b []byte) (header, error) {
	var h header
	v, ok := identify(b)
	switch {
	case !ok || len(b) < v.size:
		return h, raster.ErrCutOff
	case !bytes.HasPrefix(b[v.magic:], []byte("n+")):
		return h, errDetached
	}
	if err := h.readType(int(v.number(b[v.datatype:], raster.Signed, 16, 0))); err != nil {
		return h, err
	}
	if err := h.readAxes(v, b); err != nil {
		return h, err
	}
	h.BigEndian = v.bigEndian
	h.offset = v.number(b[v.offset:], v.offsetKind, v.realBits, 0)
	if !(h.offset >= float64(v.size+4)) {
		h.offset = float64(v.size + 4)
	}
	h.slope, h.intercept = v.number(b[v.slope:], raster.Float, v.realBits, 0), v.number(b[v.slope:], raster.Float, v.realBits, 1)
	if sum := h.slope + h.intercept; h.slope == 0 || math.IsNaN(sum) || math.IsInf(sum, 0) {
		h.slope, h.intercept = 1, 0
	}
	return h, nil
}

func (h *header) readType(code int) error {
	types := map[int]struct {
		kind           raster.Kind
		bits, channels int
	}{
		2: {raster.Unsigned, 8, 1}, 512: {raster.Unsigned, 16, 1}, 768: {raster.Unsigned, 32, 1}, 1280: {raster.Unsigned, 64, 1},
		256: {raster.Signed, 8, 1}, 4: {raster.Signed, 16, 1}, 8: {raster.Signed, 32, 1}, 1024: {raster.Signed, 64, 1},
		16: {raster.Float, 32, 1}, 64: {raster.Float, 64, 1},
		128: {raster.Unsigned, 8, 3}, 2304: {raster.Unsigned, 8, 4},
	}
	t, ok := types[code]
	if !ok {
		return fmt.Errorf("NIfTI datatype %d is not supported: save the volume as integers or floats", code)
	}
	h.Kind, h.Bits, h.Channels = t.kind, t.bits, t.channels
	return nil
}

func (h *header) readAxes(v version, b []byte) error {
	side := func(axis int) int {
		return int(min(v.number(b[v.dim:], raster.Signed, v.dimBits, axis), math.MaxInt32))
	}
	axes := side(0)
	if axes < 2 || axes > 7 {
		return raster.Damaged("a NIfTI image of %d axes", axes)
	}
	h.Width, h.Height, h.pages = side(1), side(2), 1
	for axis := 1; axis <= axes; axis++ {
		if axis == 3 {
			h.Depth = side(axis)
		} else if axis > 3 {
			h.pages *= side(axis)
		}
		if err := raster.CheckSides(side(axis), h.pages); err != nil {
			return err
		}
	}
	for axis := 1; axis <= min(axes, 3); axis++ {
		h.spacing = append(h.spacing, math.Abs(v.number(b[v.pixdim:], raster.Float, v.realBits, axis)))
	}
	return nil
}
