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

// Open reads the header of a NIfTI file.
func Open(data []byte) (*raster.File, error) {
	h, err := parseHeader(head(data))
	if err != nil {
		return nil, err
	}
	flat := raster.Flat{Layout: h.Layout, Axes: h.axes}
	if gzipped(data) {
		flat.Stream, flat.Most = func() (io.Reader, error) { return h.voxels(data) }, raster.MostInflated(data)
	} else {
		flat.Bytes = data[int(min(h.offset, float64(len(data)))):]
	}
	file, err := flat.File()
	if err != nil {
		return nil, err
	}
	array := &file.Arrays[0]
	array.Solid, array.Calibration = true, h.calibration
	if stored := array.Cut; (h.slope != 1 || h.intercept != 0) && h.Channels == 1 {
		array.Cut = func(s raster.Section) raster.Image { return h.scaled(stored(s)) }
	}
	return file, nil
}

// voxels returns the stream that follows the header.
func (h header) voxels(data []byte) (io.Reader, error) {
	r, err := stream(data)
	if err == nil {
		_, err = io.CopyN(io.Discard, r, int64(min(h.offset, 1<<62)))
	}
	return r, err
}

// scaled applies the header's slope and intercept. Writers use them to stretch a mask or its labels
// over an integer type, so a value within half a step of a whole number is taken to be that number.
func (h header) scaled(stored raster.Image) raster.Image {
	layout := stored.Layout
	layout.Sample = raster.Sample{Kind: raster.Float, Bits: 64}
	step := math.Abs(h.slope)
	if h.Kind == raster.Float || step > 0.5 {
		step = 0 // nothing was stretched
	}
	return stored.Converted(layout, func(row, samples []byte) {
		for i := range len(row) / 8 {
			value := h.Value(samples[i*h.Bits/8:])*h.slope + h.intercept
			// The header holds the slope to seven digits only.
			if whole := math.Round(value); math.Abs(value-whole) <= step/2+1e-6*(math.Abs(h.intercept)+math.Abs(value)) {
				value = whole
			}
			layout.Put(row[8*i:], math.Float64bits(value))
		}
	})
}
