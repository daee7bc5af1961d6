// Package nrrd reads NRRD images and volumes whose header is attached.
package nrrd

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"encoding/binary"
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
	flat, err := h.flat(body)
	if err != nil {
		return nil, err
	}
	file, err := flat.File()
	if err != nil {
		return nil, err
	}
	array := &file.Arrays[0]
	array.Solid = true
	h.calibrate(array)
	array.Segments, err = h.segments(array.Axes)
	return file, err
}

func (h header) flat(body []byte) (f raster.Flat, err error) {
	if f.Axes, err = h.axes(); err != nil {
		return f, err
	}
	if f.Sample, err = h.sample(); err != nil {
		return f, err
	}
	switch encoding := h["encoding"]; encoding {
	case "raw":
		f.Bytes = body
	case "gzip", "gz":
		f.Stream, f.Most = func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(body)) }, raster.MostInflated(body)
	case "bzip2", "bz2":
		f.Stream, f.Scratch = func() (io.Reader, error) { return bzip2.NewReader(bytes.NewReader(body)), nil }, 4<<20
	case "ascii", "text", "txt":
		f.Full, f.Sample, f.Most = f.White(), raster.Sample{Kind: raster.Float, Bits: 64}, 8*len(body)+1
		f.Stream = func() (io.Reader, error) { return newNumbers(body), nil }
	default:
		err = fmt.Errorf("the NRRD encoding %.20q is not supported: save the volume as raw or gzip", encoding)
	}
	return f, err
}

// numbers reads text as a stream of little-endian 64-bit floats.
type numbers struct {
	words   *bufio.Scanner
	current [8]byte
	unread  []byte // of current
}

func newNumbers(text []byte) *numbers {
	n := &numbers{words: bufio.NewScanner(bytes.NewReader(text))}
	n.words.Split(bufio.ScanWords)
	return n
}

func (n *numbers) Read(p []byte) (int, error) {
	if len(n.unread) == 0 {
		if !n.words.Scan() {
			return 0, io.EOF
		}
		value, err := strconv.ParseFloat(n.words.Text(), 64)
		if err != nil {
			return 0, fmt.Errorf("%.20q is no NRRD number", n.words.Text())
		}
		n.unread = binary.LittleEndian.AppendUint64(n.current[:0], math.Float64bits(value))
	}
	count := copy(p, n.unread)
	n.unread = n.unread[count:]
	return count, nil
}

var errDetached = errors.New("an NRRD header with a separate data file or skipped bytes is not supported: save the volume as one .nrrd file")
