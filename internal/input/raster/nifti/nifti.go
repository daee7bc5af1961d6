// Package nifti reads single-file NIfTI-1 and NIfTI-2 volumes, plain or gzipped. Voxels keep their
// stored order: the orientation in the header is not applied.
package nifti

import (
	"bytes"
	"io"
	"math"

	"github.com/klauspost/compress/gzip"

	"xrph/internal/input/raster"
)

// Match reports whether data starts as a NIfTI file does, once any gzip layer is taken off.
func Match(data []byte) bool {
	_, ok := identify(head(data))
	return ok
}

func gzipped(data []byte) bool { return bytes.HasPrefix(data, []byte("\x1f\x8b")) }

func stream(data []byte) (io.Reader, error) {
	if gzipped(data) {
		return gzip.NewReader(bytes.NewReader(data))
	}
	return bytes.NewReader(data), nil
}

// head returns as much of the longest header as the file has.
func head(data []byte) []byte {
	r, err := stream(data)
	if err != nil {
		return nil
	}
	start := make([]byte, nifti2.size)
	n, _ := io.ReadFull(r, start) // a short file shows in n
	return start[:n]
}

type volume struct {
	header
	data []byte
}

// Open reads the header of a NIfTI file. A fourth axis, such as time, counts pages.
func Open(data []byte) (*raster.File, error) {
	h, err := parseHeader(head(data))
	if err != nil {
		return nil, err
	}
	v := &volume{h, data}
	file := &raster.File{Pages: h.pages, Page: v.page, Spacing: h.spacing}
	room := float64(len(data))
	if gzipped(data) {
		room *= 1032 // the greatest ratio of Deflate
	}
	if h.offset+float64(h.pages)*float64(h.RowCount())*float64(h.RowBytes()) > room {
		file.Fault = raster.ErrCutOff
	}
	return file, nil
}

func (v *volume) page(i int) raster.Image {
	stored := func(yield func([]byte) error) error {
		r, err := stream(v.data)
		if err != nil {
			return raster.Broken(err)
		}
		if _, err := io.CopyN(io.Discard, r, int64(v.offset)+int64(i*v.RowCount()*v.RowBytes())); err != nil {
			return raster.Broken(err)
		}
		if err := raster.ReadRows(v.Layout, r, yield); err != nil {
			return err
		}
		return raster.Finish(r)
	}
	if v.slope == 1 && v.intercept == 0 || v.Channels > 1 {
		return raster.Image{Layout: v.Layout, Decode: raster.Streamed(stored)}
	}
	return v.scaled(stored)
}

// scaled applies the header's slope and intercept. Writers use them to stretch a mask or its labels
// over an integer type, so a value within half a step of a whole number is taken to be that number.
func (v *volume) scaled(stored raster.Rows) raster.Image {
	layout := v.Layout
	layout.Sample = raster.Sample{Kind: raster.Float, Bits: 64}
	step := math.Abs(v.slope)
	if v.Kind == raster.Float || step > 0.5 {
		step = 0 // nothing was stretched
	}
	return raster.Image{Layout: layout, Decode: raster.Streamed(func(yield func([]byte) error) error {
		row := make([]byte, layout.RowBytes())
		return stored(func(samples []byte) error {
			for x := range v.Width {
				value := v.Value(samples[x*v.Bits/8:])*v.slope + v.intercept
				// The header holds the slope to seven digits only.
				if whole := math.Round(value); math.Abs(value-whole) <= step/2+1e-6*(math.Abs(v.intercept)+math.Abs(value)) {
					value = whole
				}
				layout.Put(row[8*x:], math.Float64bits(value))
			}
			return yield(row)
		})
	})}
}
