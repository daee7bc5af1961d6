package xrphcore

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A Shape is a set of pixels, held as runs. Foreground joins through corners; background does not.
// A Shape never changes.
type Shape struct {
	size Size
	runs []Run // maximal, in scan order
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
	return &Shape{size, runs}, nil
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
	var area, twiceX, y, z int64
	for _, r := range s.runs {
		n := int64(r.X1 - r.X0)
		area, twiceX, y, z = area+n, twiceX+n*int64(r.X0+r.X1-1), y+n*int64(r.Y), z+n*int64(r.Z)
	}
	return Point{float64(twiceX) / float64(2*area), float64(y) / float64(area), float64(z) / float64(area)}
}

// Gyration returns the radius of gyration: the root mean square distance of the foreground pixels
// from their centroid, in the units of the spacing.
func (s *Shape) Gyration(spacing Spacing) float64 {
	from := Radial{Centre: s.Centroid(), Spacing: spacing.orUnit()}
	var sum float64
	for _, r := range s.runs {
		n := float64(r.X1 - r.X0)
		middle := from.offset(Point{float64(r.X0+r.X1-1) / 2, float64(r.Y), float64(r.Z)})
		spread := float64((float64(n*n) - 1) / 12 * from.Spacing.X * from.Spacing.X) // rounded, as in dot
		sum += float64(n * (middle.dot(middle) + spread))
	}
	return math.Sqrt(sum / float64(s.Area()))
}

// Split returns each connected component as a shape of its own, in the order of their numbers.
func (s *Shape) Split() []*Shape {
	component, count := connect(s.runs, throughCorners)
	parts := make([]*Shape, count)
	for i := range parts {
		parts[i] = &Shape{size: s.size}
	}
	for i, r := range s.runs {
		part := parts[component[i]]
		part.runs = append(part.runs, r)
	}
	return parts
}

// WithoutSmall returns the shape without its components of fewer than minArea pixels.
func (s *Shape) WithoutSmall(minArea int64) *Shape {
	component, areas := s.componentAreas()
	return s.keep(func(run int) bool { return areas[component[run]] >= minArea })
}

// Largest returns the component with the most pixels; of equals, the first.
func (s *Shape) Largest() *Shape {
	component, areas := s.componentAreas()
	if len(areas) == 0 {
		return s
	}
	largest := slices.Index(areas, slices.Max(areas))
	return s.keep(func(run int) bool { return int(component[run]) == largest })
}

func (s *Shape) componentAreas() (component []int32, areas []int64) {
	component, count := connect(s.runs, throughCorners)
	areas = make([]int64, count)
	for i, r := range s.runs {
		areas[component[i]] += int64(r.X1 - r.X0)
	}
	return component, areas
}

func (s *Shape) keep(wanted func(run int) bool) *Shape {
	kept := &Shape{size: s.size}
	for i, r := range s.runs {
		if wanted(i) {
			kept.runs = append(kept.runs, r)
		}
	}
	return kept
}
