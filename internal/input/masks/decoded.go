package masks

import (
	"encoding/binary"
	"errors"
	"math"

	"xrph/internal/input/raster"
	"xrph/xrphcore"
)

// A source answers the two questions that the rules ask of an image. A decoded image does so for
// any pixels, with a pass for each. A twoTone does so from the one pass that made it.
type source interface {
	survey(view) (*survey, error)
	// paint returns the pixels that are inside. It may reuse what it last returned.
	paint(inside func(pixel) bool) (painting, error)
}

// A decoded image can be passed over any number of times, and holds only a row.
type decoded struct {
	raster.Layout
	rows       raster.Rows
	spans      raster.Spans // in place of rows
	size       xrphcore.Size
	pixelBytes int
	white      float64
	mask       *xrphcore.Mask // for paint to reuse
}

func (o Options) decode(image raster.Image) (d *decoded, err error) {
	l := image.Layout
	d = &decoded{Layout: l, size: xrphcore.Size{Width: l.Width, Height: l.Height, Depth: l.Depth}, pixelBytes: l.PixelBytes(), white: l.White()}
	if image.Sparse == nil {
		d.rows, err = image.Decode()
		return d, err
	}
	// A span of a label has two faces, or lies between two that have.
	if d.spans, err = image.Sparse(o.MaxVertices/2 + int64(l.RowCount())); errors.Is(err, raster.ErrTooManySpans) {
		err = o.checkFaces(math.MaxInt64)
	}
	return d, err
}

// eachRow passes over the stored rows.
func (d *decoded) eachRow(visit func(row []byte, y, z int) error) error {
	y, z := -1, 0
	return d.rows(func(row []byte) error {
		if y++; y == d.Height {
			y, z = 0, z+1
		}
		return visit(row, y, z)
	})
}

// A span is the equal pixels start <= x < end of a row.
type span struct {
	start, end int
	pixel
}

// eachSpans passes over the rows as spans, so that the work for a mask follows its boundary. The
// spans of the row above are empty in the first row of a slice.
func (d *decoded) eachSpans(v view, visit func(spans, above []span, y, z int) error) error {
	if d.spans != nil {
		return d.eachHeldSpans(v, visit)
	}
	var spans, above []span
	var recent [256]struct { // a mask has few values, so each is worked out about once
		stored []byte
		seen   pixel
	}
	var unpacked []byte
	if d.Bits == 1 {
		unpacked = make([]byte, d.Width)
	}
	return d.eachRow(func(row []byte, y, z int) error {
		if unpacked != nil {
			raster.Unpack(unpacked, row, 1)
			row = unpacked
		}
		spans, above = above[:0], spans
		for x := 0; x < d.Width; {
			rest := row[x*d.pixelBytes:]
			last := &recent[rest[0]^rest[d.pixelBytes-1]<<1]
			if string(last.stored) != string(rest[:d.pixelBytes]) {
				p, err := d.pixelAt(rest)
				if err != nil {
					return err
				}
				last.stored, last.seen = append(last.stored[:0], rest[:d.pixelBytes]...), v(p)
			}
			spans = append(spans, span{})
			s := &spans[len(spans)-1]
			s.start, s.end, s.pixel = x, x+raster.Repeats(rest, d.pixelBytes), last.seen
			x = s.end
		}
		if y == 0 {
			return visit(spans, nil, y, z)
		}
		return visit(spans, above, y, z)
	})
}

func word(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }

// overlaps visits each spans[i] and above[j] that share columns, with how many they share.
func overlaps(spans, above []span, visit func(i, j int, columns int64)) {
	for i, j := 0, 0; i < len(spans) && j < len(above); {
		s, up := &spans[i], &above[j]
		end := min(s.end, up.end)
		visit(i, j, int64(end-max(s.start, up.start)))
		if s.end == end {
			i++
		}
		if up.end == end {
			j++
		}
	}
}

func (d *decoded) paint(inside func(pixel) bool) (painting, error) {
	if d.spans != nil {
		return d.paintRuns(inside)
	}
	if d.mask == nil {
		d.mask = xrphcore.NewMask(d.size)
	}
	return bitmap{d.mask}, d.eachSpans(asStored, func(spans, _ []span, y, z int) error {
		row := d.mask.Row(y, z)
		clear(row)
		for _, s := range spans {
			if inside(s.pixel) {
				setBits(row, s.start, s.end)
			}
		}
		return nil
	})
}
