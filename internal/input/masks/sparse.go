package masks

import (
	"xrph/internal/input/raster"
	"xrph/xrphcore"
)

// A painting is the pixels that were found to be inside. The rules ask the same of it whether it has
// a bit for each pixel or, for an image that is held as spans, only runs.
type painting interface {
	pixels() int64
	faces() int64
	border() int64
	pageBorders() (covered, pixels int64)
	runs() []xrphcore.Run
}

type bitmap struct{ *xrphcore.Mask }

func (b bitmap) pixels() int64                        { return countPixels(b.Mask) }
func (b bitmap) faces() int64                         { return countFaces(b.Mask) }
func (b bitmap) border() int64                        { return countBorder(b.Mask) }
func (b bitmap) pageBorders() (covered, pixels int64) { return countPageBorders(b.Mask) }
func (b bitmap) runs() []xrphcore.Run                 { return b.Shape().Runs() }

// A sparse painting is maximal runs, in scan order.
type sparse struct {
	size xrphcore.Size
	all  []xrphcore.Run
}

// eachHeldSpans is eachSpans for an image that is held as spans.
func (d *decoded) eachHeldSpans(v view, visit func(spans, above []span, y, z int) error) error {
	var spans, above []span
	y, z, sample := -1, 0, make([]byte, d.pixelBytes)
	return d.spans(func(row []raster.Span) error {
		if spans, above, y = above[:0], spans, y+1; y == d.Height {
			above, y, z = above[:0], 0, z+1
		}
		for _, s := range row {
			d.Put(sample, s.Raw)
			p, err := d.pixelAt(sample)
			if err != nil {
				return err
			}
			spans = append(spans, span{int(s.Start), int(s.End), v(p)})
		}
		return visit(spans, above, y, z)
	})
}

func (d *decoded) paintRuns(inside func(pixel) bool) (painting, error) {
	s := sparse{size: d.size}
	err := d.eachSpans(asStored, func(spans, _ []span, y, z int) error {
		for _, sp := range spans {
			if inside(sp.pixel) {
				s.all = extend(s.all, sp.start, sp.end, y, z)
			}
		}
		return nil
	})
	return s, err
}

func (s sparse) runs() []xrphcore.Run { return s.all }

func (s sparse) pixels() (count int64) {
	for _, r := range s.all {
		count += int64(r.X1 - r.X0)
	}
	return count
}

func (s sparse) border() int64 { return s.onBorderOf(s.size) }

func (s sparse) onBorderOf(size xrphcore.Size) (count int64) {
	for _, r := range s.all {
		count += borderPixels(size, int(r.X0), int(r.X1), int(r.Y), int(r.Z))
	}
	return count
}

func (s sparse) pageBorders() (covered, pixels int64) {
	page := xrphcore.Size{Width: s.size.Width, Height: s.size.Height}
	return s.onBorderOf(page), borderSize(page) * int64(max(s.size.Depth, 1))
}

// faces counts two for each pixel along an axis, of which each pair of neighbours hides two.
func (s sparse) faces() int64 {
	area := s.pixels()
	halves := int64(len(s.all)) + area - s.neighbours(1, 0)
	if s.size.Dims() == 3 {
		halves += area - s.neighbours(0, 1)
	}
	return 2 * halves
}

// neighbours counts the pixels that have another one dy rows and dz slices on.
func (s sparse) neighbours(dy, dz int32) (pairs int64) {
	for near, far := s.all, s.all; len(near) > 0 && len(far) > 0; {
		a, b := near[0], far[0]
		order := a.Z + dz - b.Z
		if order == 0 {
			order = a.Y + dy - b.Y
		}
		if order == 0 {
			pairs += int64(max(min(a.X1, b.X1)-max(a.X0, b.X0), 0))
			order = a.X1 - b.X1
		}
		if order < 0 {
			near = near[1:]
		} else {
			far = far[1:]
		}
	}
	return pairs
}

// CountVertices counts the faces between a shape and its background, as --max-vertices does.
func CountVertices(shape *xrphcore.Shape) int64 { return sparse{shape.Size(), shape.Runs()}.faces() }
