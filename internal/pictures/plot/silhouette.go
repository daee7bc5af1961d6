package plot

import (
	"math"
	"strconv"

	"xrph/schemas"
	"xrph/xrphcore"
)

// Detail bounds the size of a silhouette.
type Detail struct {
	Corners int // a boundary with more of these becomes an image
	Pixels  int // the longer side of that image
}

// A Silhouette is a shape, drawn as either a path or an image.
type Silhouette struct {
	Path  string // the exact boundary as SVG path data, in half pixels from the top left of its bounds
	Image string // a PNG of its bounds, as a data URL
	// Blocky is set if the image has so few voxels that they look better square than blurred.
	Blocky bool

	view    view
	bounds  block
	spacing xrphcore.Point // turned
}

// Sketch draws the shape of the object that row describes.
func Sketch(boundary *xrphcore.Boundary, row schemas.Specimen, detail Detail) *Silhouette {
	shape, spacing := boundary.Shape(), spacingOf(row)
	v := widestView(shape, spacing)
	s := &Silhouette{view: v, bounds: bounds(shape, v), spacing: v.turn(spacing)}
	if v != flat {
		size := s.bounds.size()
		s.Image, s.Blocky = s.grid(detail.Pixels).relief(shape), max(size.X, size.Y) <= 100
		return s
	}
	if s.Path = s.outline(boundary, detail.Corners); s.Path == "" {
		s.Image = s.grid(detail.Pixels).coverage(shape)
	}
	return s
}

// outline returns the path of a boundary, or nothing if it has too many corners.
func (s *Silhouette) outline(boundary *xrphcore.Boundary, corners int) string {
	if len(boundary.Shape().Runs()) > 4*corners {
		return "" // spares a copy of a huge boundary, which is all but sure to have too many
	}
	var path []byte
	for _, curve := range boundary.Curves() {
		if corners -= len(curve); corners < 0 {
			return ""
		}
		path = appendStep(append(path, 'M'), minus(curve[0], s.bounds.lo))
		path = append(path, 'l')
		for i, corner := range curve[1:] {
			path = appendStep(path, minus(corner, curve[i]))
		}
		path = append(path, 'z')
	}
	return string(path)
}

// appendStep writes a step in half pixels, with a space only where two numbers would run together.
func appendStep(path []byte, step xrphcore.Point) []byte {
	for _, length := range [...]float64{step.X, step.Y} {
		if last := path[len(path)-1]; length >= 0 && last != 'M' && last != 'l' {
			path = append(path, ' ')
		}
		path = strconv.AppendInt(path, int64(math.Round(2*length)), 10)
	}
	return path
}

// Side is the width and height of a frame.
const Side = 1000

// A Spot is a place in a frame, from its top left.
type Spot struct{ X, Y float64 }

// A Frame is a square that shows a silhouette at its true aspect, and its centre if that is near.
type Frame struct {
	*Silhouette
	Scale  float64 // the frame's units in one unit of the radii
	Centre Spot

	middle xrphcore.Point // in turned pixel coordinates
}

// Frame places the silhouette and the centre of the object that row describes.
func (s *Silhouette) Frame(row schemas.Specimen) Frame {
	b := s.bounds
	if both := b.with(s.view.turn(centreOf(row))); s.longerSide(both) <= 3*s.longerSide(b) {
		b = both
	}
	return s.frame(b, 0.94, centreOf(row))
}

// frame fills this part of its side with a block.
func (s *Silhouette) frame(b block, part float64, centre xrphcore.Point) Frame {
	f := Frame{
		Silhouette: s,
		Scale:      part * Side / s.longerSide(b),
		middle:     xrphcore.Point{X: (b.lo.X + b.hi.X) / 2, Y: (b.lo.Y + b.hi.Y) / 2},
	}
	f.Centre = f.place(s.view.turn(centre))
	return f
}

// longerSide is in the units of the radii.
func (s *Silhouette) longerSide(b block) float64 {
	size := times(b.size(), s.spacing)
	return max(size.X, size.Y)
}

func (f Frame) place(turned xrphcore.Point) Spot {
	p := times(minus(turned, f.middle), f.spacing)
	return Spot{Side/2 + f.Scale*p.X, Side/2 + f.Scale*p.Y}
}

// Ends returns where an interval is born and where it dies.
func (f Frame) Ends(v schemas.Interval) (birth, death Spot) {
	return f.place(f.view.turn(xrphcore.Point{X: v.BirthX, Y: v.BirthY, Z: or(v.BirthZ, 0)})),
		f.place(f.view.turn(xrphcore.Point{X: v.DeathX, Y: v.DeathY, Z: or(v.DeathZ, 0)}))
}

// Box returns the top left corner of the silhouette's bounds, and their width and height.
func (f Frame) Box() (corner, size Spot) {
	lo, hi := f.place(f.bounds.lo), f.place(f.bounds.hi)
	return lo, Spot{hi.X - lo.X, hi.Y - lo.Y}
}

// HalfPixel returns the width and height of the path's unit.
func (f Frame) HalfPixel() Spot {
	return Spot{f.Scale * math.Abs(f.spacing.X) / 2, f.Scale * math.Abs(f.spacing.Y) / 2}
}

// Remark says what a reader could not tell from the frame alone, if anything.
func (f Frame) Remark() string {
	var projection string
	if f.view != flat {
		projection = "Projection, " + f.view.String() + "."
	}
	if c := f.Centre; min(c.X, c.Y) < 0 || max(c.X, c.Y) > Side {
		return join(" ", projection, "Centre out of view.")
	}
	return projection
}
