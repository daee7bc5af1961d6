package plot

import (
	"math"

	"xrph/internal/input/geometry"
	"xrph/schemas"
	"xrph/xrphcore"
)

// A view is the direction from which a shape is seen. None of them mirrors it.
type view int

const (
	flat view = iota // a 2D shape
	alongZ
	alongY
	alongX
)

// turn gives p with X to the right, Y down and Z away from the eye.
func (v view) turn(p xrphcore.Point) xrphcore.Point {
	switch v {
	case alongY:
		return xrphcore.Point{X: p.X, Y: -p.Z, Z: p.Y}
	case alongX:
		return xrphcore.Point{X: p.Y, Y: -p.Z, Z: -p.X}
	}
	return p
}

func (v view) String() string {
	return [...]string{"", "seen along z (x right, y down)", "seen along y (x right, z up)", "seen along x (y right, z up)"}[v]
}

// widestView looks along z, unless another axis shows clearly more of a volume.
func widestView(shape *xrphcore.Shape, spacing xrphcore.Point) view {
	if shape.Size().Dims() == 2 {
		return flat
	}
	size := times(bounds(shape, alongZ).size(), spacing)
	switch {
	case size.Z <= 1.2*min(size.X, size.Y):
		return alongZ
	case size.Y <= 1.2*size.X:
		return alongY
	}
	return alongX
}

// A block is a range of turned pixel coordinates.
type block struct{ lo, hi xrphcore.Point }

// bounds returns the least block that holds the whole of every pixel.
func bounds(shape *xrphcore.Shape, v view) block {
	far := math.Inf(1)
	b := block{xrphcore.Point{X: far, Y: far, Z: far}, xrphcore.Point{X: -far, Y: -far, Z: -far}}
	for _, r := range shape.Runs() {
		for _, x := range [...]int32{r.X0, r.X1 - 1} {
			p := v.turn(pixel(x, r))
			b.lo = xrphcore.Point{X: min(b.lo.X, p.X-0.5), Y: min(b.lo.Y, p.Y-0.5), Z: min(b.lo.Z, p.Z-0.5)}
			b.hi = xrphcore.Point{X: max(b.hi.X, p.X+0.5), Y: max(b.hi.Y, p.Y+0.5), Z: max(b.hi.Z, p.Z+0.5)}
		}
	}
	return b
}

func (b block) size() xrphcore.Point { return minus(b.hi, b.lo) }

// with returns the least block that also holds p, as the eye sees it.
func (b block) with(p xrphcore.Point) block {
	return block{xrphcore.Point{X: min(b.lo.X, p.X), Y: min(b.lo.Y, p.Y)}, xrphcore.Point{X: max(b.hi.X, p.X), Y: max(b.hi.Y, p.Y)}}
}

func pixel(x int32, r xrphcore.Run) xrphcore.Point {
	return xrphcore.Point{X: float64(x), Y: float64(r.Y), Z: float64(r.Z)}
}

func minus(p, q xrphcore.Point) xrphcore.Point {
	return xrphcore.Point{X: p.X - q.X, Y: p.Y - q.Y, Z: p.Z - q.Z}
}

// times stretches p by the length of each part of by.
func times(p, by xrphcore.Point) xrphcore.Point {
	return xrphcore.Point{X: p.X * math.Abs(by.X), Y: p.Y * math.Abs(by.Y), Z: p.Z * math.Abs(by.Z)}
}

func centreOf(row schemas.Specimen) xrphcore.Point { return geometry.Of(&row).Radial().Centre }

func spacingOf(row schemas.Specimen) xrphcore.Point {
	return xrphcore.Point(geometry.Of(&row).Radial().Spacing)
}

// or reads a column that may be null.
func or[T any](column *T, null T) T {
	if column == nil {
		return null
	}
	return *column
}
