package xrphcore

import (
	"fmt"
	"math"
)

// Height is the other function that can filter a shape: how far a point lies beyond the centre along
// a direction. It is negative behind the centre.
type Height struct {
	Centre    Point
	Spacing   Spacing
	Direction Point // in the units of the spacing; its length does not matter
}

// Heights returns the shape's intervals under a height, which each Radius then holds. Nothing is
// born at the centre. The tolerance is that of [SignedPersistence.Reconstruct].
func (b *Boundary) Heights(height Height, tolerance float64) ([]Interval, error) {
	size := b.shape.size
	slope, err := height.incline(size.Dims())
	if err != nil {
		return nil, err
	}
	p := SignedPersistence{dims: size.Dims(), terms: slope.terms(size)}
	if p.dims == 3 {
		p.walls = b.surfaces.persist(newSurfaceHeight(b.surfaces, slope))
	} else {
		w := borrowWorkspace(tolerance)
		defer w.giveBack()
		p.walls = w.persistCurveHeights(b.curves, slope)
	}
	return p.Reconstruct(tolerance), nil
}

// An incline is a height in pixel coordinates. Whole edges and faces can be level on it, and their
// points are then ordered by [CriticalPoint.before], as if it were tilted infinitely little.
type incline struct {
	centre   Point
	gradient vector
}

func (h Height) incline(dims int) (incline, error) {
	frame, err := Radial{Centre: h.Centre, Spacing: h.Spacing}.normalised(dims)
	if err != nil {
		return incline{}, err
	}
	u := Point{}.to(h.Direction)
	if dims == 2 {
		u.z = 0
	}
	length := math.Hypot(math.Hypot(u.x, u.y), u.z)
	if !(length > 0) || math.IsInf(length, 0) {
		return incline{}, fmt.Errorf("the direction %v must be finite, and not zero in %dD", h.Direction, dims)
	}
	return incline{frame.Centre, frame.scale(vector{u.x / length, u.y / length, u.z / length})}, nil
}

func (s *incline) at(p Point) float64 { return s.centre.to(p).dot(s.gradient) }

// terms bounds what a height is summed from, twice over, since the height itself may be negative.
// Far along a level edge the terms are large and cancel, and leave their rounding behind.
func (s *incline) terms(size Size) float64 {
	along := func(slope, centre float64, side int) float64 {
		return math.Abs(slope) * (math.Abs(centre) + float64(side))
	}
	g, c := s.gradient, s.centre
	return 2 * (along(g.x, c.X, size.Width) + along(g.y, c.Y, size.Height) + along(g.z, c.Z, size.Depth))
}
