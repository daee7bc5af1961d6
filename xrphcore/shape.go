package xrphcore

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A Shape is a set of pixels, held as runs and divided into connected components. Foreground joins
// through corners; background does not. A Shape never changes.
type Shape struct {
	size       Size
	runs       []Run   // maximal, in scan order
	component  []int32 // of each run, from 0
	components int
}

// NewShape returns the shape made of these runs, and keeps the slice. The runs must lie in the
// image, ordered by z, y and x, with background between any two of one row.
func NewShape(size Size, runs []Run) (*Shape, error) {
	if err := size.check(); err != nil {
		return nil, err
	}
	for i, r := range runs {
		if min(r.X0, r.Y, r.Z) < 0 || r.X0 >= r.X1 ||
			int(r.X1) > size.Width || int(r.Y) >= size.Height || int(r.Z) >= size.slices() {
			return nil, fmt.Errorf("xrphcore: run %v is empty or outside %v", r, size)
		}
		if i > 0 && cmp.Or(compareRows(runs[i-1], r), cmp.Compare(runs[i-1].X1, r.X0)) >= 0 {
			return nil, fmt.Errorf("xrphcore: run %v must come after %v, and not touch it", r, runs[i-1])
		}
	}
	return newShape(size, runs), nil
}

func newShape(size Size, runs []Run) *Shape {
	component, count := connect(runs, throughCorners)
	return &Shape{size, runs, component, count}
}

// Size returns the extent of the image that the shape lies in.
func (s *Shape) Size() Size { return s.size }

// Runs returns the shape's runs in scan order. The caller must not change them.
func (s *Shape) Runs() []Run { return s.runs }

// Area returns the number of foreground pixels.
func (s *Shape) Area() int64 {
	var area int64
	for _, r := range s.runs {
		area += int64(r.X1 - r.X0)
	}
	return area
}

// Centroid returns the mean position of the foreground pixels. It is NaN for an empty shape.
func (s *Shape) Centroid() Point {
	var area, x, y, z float64 // whole numbers, so the sums are exact up to 2^53
	for _, r := range s.runs {
		n := float64(r.X1 - r.X0)
		area += n
		x += n * float64(r.X0+r.X1-1)
		y += n * float64(r.Y)
		z += n * float64(r.Z)
	}
	return Point{x / (2 * area), y / area, z / area}
}

// Gyration returns the radius of gyration: the root mean square distance of the foreground pixels
// from their centroid, in the units of the spacing.
func (s *Shape) Gyration(spacing Spacing) float64 {
	from := Radial{Centre: s.Centroid(), Spacing: spacing.orUnit()}
	var sum float64
	for _, r := range s.runs {
		n := float64(r.X1 - r.X0)
		middle := from.offset(Point{float64(r.X0+r.X1-1) / 2, float64(r.Y), float64(r.Z)})
		spread := (n*n - 1) / 12 * from.Spacing.X * from.Spacing.X
		sum += n * (middle.dot(middle) + spread)
	}
	return math.Sqrt(sum / float64(s.Area()))
}

// Split returns each component as a shape of its own, in the order of their numbers.
func (s *Shape) Split() []*Shape {
	parts := make([]*Shape, s.components)
	for i := range parts {
		parts[i] = &Shape{size: s.size, components: 1}
	}
	for i, r := range s.runs {
		part := parts[s.component[i]]
		part.runs = append(part.runs, r)
		part.component = append(part.component, 0)
	}
	return parts
}

// WithoutSmall returns the shape without its components of fewer than minArea pixels.
func (s *Shape) WithoutSmall(minArea int64) *Shape {
	areas := s.areas()
	return s.keep(func(component int) bool { return areas[component] >= minArea })
}

// Largest returns the component with the most pixels; of equals, the first.
func (s *Shape) Largest() *Shape {
	if s.components == 0 {
		return s
	}
	areas := s.areas()
	largest := slices.Index(areas, slices.Max(areas))
	return s.keep(func(component int) bool { return component == largest })
}

func (s *Shape) areas() []int64 {
	areas := make([]int64, s.components)
	for i, r := range s.runs {
		areas[s.component[i]] += int64(r.X1 - r.X0)
	}
	return areas
}

func (s *Shape) keep(wanted func(component int) bool) *Shape {
	var runs []Run
	for i, r := range s.runs {
		if wanted(int(s.component[i])) {
			runs = append(runs, r)
		}
	}
	return newShape(s.size, runs)
}
