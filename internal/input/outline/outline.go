// Package outline turns drawn outlines into runs, at a cost that follows their length and not their
// area. Each package below it reads one format into drawings.
//
// Whole coordinates are the corners of pixels, and a pixel is inside if its centre is. A centre that
// lies just on an outline counts for the side to its left or above it, as in ImageJ, so outlines
// that share an edge share no pixel and leave none out.
package outline

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"xrph/internal/input/raster"
	"xrph/xrphcore"
)

// MaxObjects is the most objects or drawings that a file may have.
const MaxObjects = 1 << 24

// ErrTooMany reports a file that is over MaxObjects.
var ErrTooMany = fmt.Errorf("the file has more than the limit of %d outlines or images: split it", MaxObjects)

// A Drawing is the outlines on one image.
type Drawing struct {
	Name          string // of the image, if the file may hold several
	Width, Height int    // 0 if the file does not record them
	Objects       []Object
	PassedOver    int   // points, lines and other marks that enclose nothing
	Fault         error // damage that concerns this drawing alone
}

// An Object is the union of its figures.
type Object struct {
	Name    string
	Plane   Plane
	Figures []Figure
}

// A Plane is the slice and the time that an object was drawn on, as its file numbers them.
type Plane struct{ Z, T int }

// Add appends an object, or counts it as passed over if it has no figure.
func (d *Drawing) Add(o Object) error {
	switch {
	case len(o.Figures) == 0:
		d.PassedOver++
	case len(d.Objects) == MaxObjects:
		return ErrTooMany
	default:
		d.Objects = append(d.Objects, o)
	}
	return nil
}

// A Canvas is the image that a drawing is filled on.
type Canvas struct {
	xrphcore.Size
	Crossings int64 // how often the outlines cross the middle of a row: at most twice for each run
	Clipped   bool  // an outline reaches more than a pixel beyond the image
}

// Canvas measures the drawing. Without a recorded size, the image reaches from 0 to just past the
// outlines.
func (d *Drawing) Canvas() (Canvas, error) {
	all := Box{Max: Point{1, 1}}
	for f := range d.figures {
		all = all.with(f.bounds())
	}
	if !(max(-all.Min.X, -all.Min.Y, all.Max.X, all.Max.Y) < raster.MaxSide) {
		return Canvas{}, fmt.Errorf("an outline reaches past the limit of %d pixels: export its coordinates in pixels", raster.MaxSide)
	}
	width, height := cmp.Or(d.Width, int(math.Ceil(all.Max.X))), cmp.Or(d.Height, int(math.Ceil(all.Max.Y)))
	c := Canvas{Size: xrphcore.Size{Width: width, Height: height}}
	c.Clipped = max(-all.Min.X, -all.Min.Y, all.Max.X-float64(width), all.Max.Y-float64(height)) > 1
	for f := range d.figures {
		c.Crossings += f.crossings(height)
	}
	return c, nil
}

func (d *Drawing) figures(yield func(Figure) bool) {
	for _, o := range d.Objects {
		for _, f := range o.Figures {
			if !yield(f) {
				return
			}
		}
	}
}

// Fill returns the pixels of an object as maximal runs, in scan order.
func (c Canvas) Fill(o Object) []xrphcore.Run {
	var runs []xrphcore.Run
	for _, f := range o.Figures {
		s := sweep{Size: c.Size, marks: make([]uint64, 0, f.crossings(c.Height))}
		f.cross(&s)
		runs = s.appendRuns(runs)
	}
	return Union(runs)
}

// Union sorts runs and joins those that touch or overlap, in place.
func Union(runs []xrphcore.Run) []xrphcore.Run {
	slices.SortFunc(runs, func(a, b xrphcore.Run) int { return int(cmp.Or(a.Z-b.Z, a.Y-b.Y, a.X0-b.X0)) })
	joined := runs[:0]
	for _, r := range runs {
		if last := len(joined) - 1; last >= 0 && joined[last].Z == r.Z && joined[last].Y == r.Y && joined[last].X1 >= r.X0 {
			joined[last].X1 = max(joined[last].X1, r.X1)
		} else {
			joined = append(joined, r)
		}
	}
	return joined
}

// A sweep gathers the places where a figure's outline crosses the middle of a row. Along a row, each
// of them flips the side, so an outline that crosses itself is filled by the even-odd rule.
type sweep struct {
	xrphcore.Size
	marks []uint64 // the row, then the first pixel beyond the crossing
}

// past returns the first of n pixels whose centre lies beyond v, or else n.
func past(v float64, n int) int { return int(min(max(math.Floor(v+0.5), 0), float64(n))) }

func (s *sweep) mark(x float64, y int) {
	s.marks = append(s.marks, uint64(y)<<32|uint64(past(x, s.Width)))
}

func (s *sweep) appendRuns(runs []xrphcore.Run) []xrphcore.Run {
	slices.Sort(s.marks)
	runs = slices.Grow(runs, len(s.marks)/2)
	for pair := range slices.Chunk(s.marks, 2) {
		if pair[0] != pair[1] {
			runs = append(runs, xrphcore.Run{X0: int32(pair[0]), X1: int32(pair[1]), Y: int32(pair[0] >> 32)})
		}
	}
	return runs
}
