package xrphcore

import (
	"errors"
	"fmt"
	"math"
)

// Spacing is the size of a pixel along each axis. A side left 0 counts as 1.
type Spacing struct{ X, Y, Z float64 }

func (s Spacing) orUnit() Spacing {
	for _, side := range []*float64{&s.X, &s.Y, &s.Z} {
		if *side == 0 {
			*side = 1
		}
	}
	return s
}

// Radial is the function that filters a shape: the distance from a centre.
type Radial struct {
	Centre  Point
	Spacing Spacing

	// Vertex selects the paper's approximation, which takes values at boundary vertices only. It
	// is defined for square pixels in 2D. The default is the exact distance.
	Vertex bool
}

// Within these limits squared radii neither overflow nor lose a pixel to rounding.
const (
	maxCentre  = 1e9
	maxSpacing = 1e30
)

// normalised checks r and returns it with every side of the spacing given.
func (r Radial) normalised(dims int) (Radial, error) {
	r.Spacing = r.Spacing.orUnit()
	if dims == 2 {
		r.Centre.Z, r.Spacing.Z = 0, r.Spacing.X
	}
	c, s := r.Centre, r.Spacing
	switch {
	case !(max(math.Abs(c.X), math.Abs(c.Y), math.Abs(c.Z)) <= maxCentre):
		return r, fmt.Errorf("the centre %v must lie within %g pixels of the image", c, maxCentre)
	case !(min(s.X, s.Y, s.Z) >= 1/maxSpacing && max(s.X, s.Y, s.Z) <= maxSpacing):
		return r, fmt.Errorf("the spacing %v must lie between %g and %g", s, 1/maxSpacing, maxSpacing)
	case r.Vertex && dims != 2:
		return r, errors.New("the vertex filtration is defined in 2D only: use the exact filtration for a volume")
	case r.Vertex && s.X != s.Y:
		return r, fmt.Errorf("the vertex filtration needs square pixels, not %g by %g: use the exact filtration", s.X, s.Y)
	}
	return r, nil
}

// offset returns the vector from the centre to p, in the units of the spacing.
func (r *Radial) offset(p Point) vector {
	return r.scale(vector{p.X - r.Centre.X, p.Y - r.Centre.Y, p.Z - r.Centre.Z})
}

func (r *Radial) scale(v vector) vector {
	return vector{v.x * r.Spacing.X, v.y * r.Spacing.Y, v.z * r.Spacing.Z}
}

type vector struct{ x, y, z float64 }

func (a vector) minus(b vector) vector { return vector{a.x - b.x, a.y - b.y, a.z - b.z} }

// dot rounds each product, which stops the compiler from fusing them on some processors only.
func (a vector) dot(b vector) float64 {
	return float64(a.x*b.x) + float64(a.y*b.y) + float64(a.z*b.z)
}

func (a vector) cross(b vector) vector {
	return vector{
		float64(a.y*b.z) - float64(a.z*b.y),
		float64(a.z*b.x) - float64(a.x*b.z),
		float64(a.x*b.y) - float64(a.y*b.x),
	}
}

func (p Point) to(q Point) vector { return vector{q.X - p.X, q.Y - p.Y, q.Z - p.Z} }

// along returns p + t·v.
func (p Point) along(v vector, t float64) Point {
	return Point{p.X + float64(t*v.x), p.Y + float64(t*v.y), p.Z + float64(t*v.z)}
}
