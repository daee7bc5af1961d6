// Package nrrd reads NRRD images and volumes whose header is attached.
package nrrd

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/klauspost/compress/gzip"

	"xrph/internal/input/raster"
)

// Match reports whether data starts as an NRRD file does.
func Match(data []byte) bool { return bytes.HasPrefix(data, []byte("NRRD000")) }

// Open reads the header of an NRRD file.
func Open(data []byte) (*raster.File, error) {
	h, body, err := parseHeader(data)
	if err != nil {
		return nil, err
	}
	layout, err := h.layout()
	if err != nil {
		return nil, err
	}
	image := raster.Image{Layout: layout}
	switch encoding := h["encoding"]; encoding {
	case "raw":
		image.Decode = raster.Streamed(raster.Held(layout, body))
	case "gzip", "gz":
		image.Decode = compressed(layout, func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(body)) })
	case "bzip2", "bz2":
		image.Scratch = 4 << 20
		image.Decode = compressed(layout, func() (io.Reader, error) { return bzip2.NewReader(bytes.NewReader(body)), nil })
	case "ascii", "text", "txt":
		image.Sample = raster.Sample{Kind: raster.Float, Bits: 64}
		image.Full = layout.White()
		image.Decode = raster.Streamed(textRows(image.Layout, body))
	default:
		return nil, fmt.Errorf("the NRRD encoding %.20q is not supported: save the volume as raw or gzip", encoding)
	}
	file := raster.Of(image)
	file.Spacing = h.spacing()
	return file, nil
}

func compressed(l raster.Layout, open func() (io.Reader, error)) func() (raster.Rows, error) {
	return raster.Streamed(func(yield func([]byte) error) error {
		r, err := open()
		if err != nil {
			return raster.Broken(err)
		}
		if err := raster.ReadRows(l, r, yield); err != nil {
			return err
		}
		return raster.Finish(r)
	})
}

func textRows(l raster.Layout, text []byte) raster.Rows {
	return func(yield func([]byte) error) error {
		words := bufio.NewScanner(bytes.NewReader(text))
		words.Split(bufio.ScanWords)
		row := make([]byte, l.RowBytes())
		for range l.RowCount() {
			for x := range l.Width {
				if !words.Scan() {
					return raster.ErrCutOff
				}
				value, err := strconv.ParseFloat(words.Text(), 64)
				if err != nil {
					return raster.Damaged("%.20q is no NRRD number", words.Text())
				}
				l.Put(row[8*x:], math.Float64bits(value))
			}
			if err := yield(row); err != nil {
				return err
			}
		}
		return nil
	}
}

var (
	errDetached = errors.New("an NRRD header with a separate data file or skipped bytes is not supported: save the volume as one .nrrd file")
	errAxes     = errors.New("an NRRD with other axes than 2 or 3 of space is not supported: save one channel or layer of it")
)
