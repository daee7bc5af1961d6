package xrphcore

// A Boundary is the closed curves (in 3D, the closed surfaces) around a shape. Its vertices are
// the midpoints between a foreground pixel and a background pixel next to it along an axis.
type Boundary struct {
	shape    *Shape
	curves   curves // in 2D
	surfaces *mesh  // in 3D
}

// Trace returns the shape's boundary, in time that follows the boundary's size.
func (s *Shape) Trace() *Boundary { return s.traceOver(curves{}) }

func (s *Shape) traceOver(old curves) *Boundary {
	if s.size.Dims() == 3 {
		return &Boundary{shape: s, surfaces: traceSurfaces(s)}
	}
	return &Boundary{shape: s, curves: traceCurves(s, old)}
}

// Shape returns the shape that the boundary encloses.
func (b *Boundary) Shape() *Shape { return b.shape }

// Curves returns each closed curve of a 2D boundary as a polygon. Holes run the opposite way to
// exteriors. A 3D boundary has no curves.
func (b *Boundary) Curves() [][]Point {
	curves := make([][]Point, len(b.curves.spans))
	for i, span := range b.curves.spans {
		for _, corner := range b.curves.corners[span.first:span.end] {
			curves[i] = append(curves[i], corner.point())
		}
	}
	return curves
}

// Persist computes the extended persistence of each curve or surface, and the sign of each
// critical point. It fails only if radial is not valid for this boundary.
func (b *Boundary) Persist(radial Radial) (*SignedPersistence, error) {
	return b.persist(radial, newYard())
}

func (b *Boundary) persist(radial Radial, y *yard) (*SignedPersistence, error) {
	dims := b.shape.size.Dims()
	radial, err := radial.normalised(dims)
	if err != nil {
		return nil, err
	}
	var walls []wall
	if dims == 3 {
		walls = b.surfaces.persist(newSurfaceDistance(b.surfaces, &radial))
	} else {
		walls = y.persistCurves(b.curves, &radial)
	}
	return radialPersistence(dims, radial, walls), nil
}

// SignedPersistence is the extended persistence of a boundary, with the sign of each critical point.
type SignedPersistence struct {
	dims    int
	radial  Radial
	walls   []wall  // by component, each exterior first
	centred bool    // whether the function is least at the centre, as a distance is and a height is not
	terms   float64 // the size of the terms that a value is summed from, beyond its own
}

func radialPersistence(dims int, radial Radial, walls []wall) *SignedPersistence {
	return &SignedPersistence{dims: dims, radial: radial, walls: walls, centred: true, terms: 64 * radial.Spacing.X}
}

// exceeds reports whether value a is above value b by more than rounding. One value reached through
// two formulas can differ in its last bits, and that must not pass for a length.
func (p *SignedPersistence) exceeds(a, b float64) bool { return a-b > 0x1p-46*(a+p.terms) }

// Radial returns the function that the boundary was filtered by.
func (p *SignedPersistence) Radial() Radial { return p.radial }

// A wall is the persistence of one closed curve or surface. Duality makes each interval of a
// closed manifold come with a mirror image, so one pair stands for two intervals.
type wall struct {
	Component int
	Lo, Hi    CriticalPoint // Ess0 (Lo, Hi), and the top degree's Ess (Hi, Lo)
	Pairs     []pair        // Ord (Lo, Hi) of that degree, and Rel (Hi, Lo) of the dual degree
	Handles   []pair        // 3D only: Ess1 (Lo, Hi) and Ess1 (Hi, Lo)
}

type pair struct {
	Degree int
	Lo, Hi CriticalPoint
}

// A BoundaryInterval is an interval of one boundary curve or surface.
type BoundaryInterval struct {
	Interval
	Curve int // within the component; 0 is the exterior
}

// Intervals returns the boundary's own intervals, without those Ord and Rel intervals that are no
// longer than the tolerance.
func (p *SignedPersistence) Intervals(tolerance float64) []BoundaryInterval {
	var all []BoundaryInterval
	for walls := range p.components() {
		for curve, w := range walls {
			own := []Interval{p.essential(0, w.Lo, w.Hi), p.essential(p.dims-1, w.Hi, w.Lo)}
			for _, h := range w.Handles {
				own = append(own, p.essential(1, h.Lo, h.Hi), p.essential(1, h.Hi, h.Lo))
			}
			for i := range w.Pairs {
				if pair := &w.Pairs[i]; p.outlives(pair, tolerance) {
					var out, back Interval
					p.orient(&out, pair, Ord)
					p.orient(&back, pair, Rel)
					own = append(own, out, back)
				}
			}
			for _, interval := range own {
				interval.Component = w.Component
				all = append(all, BoundaryInterval{interval, curve})
			}
		}
	}
	return all
}
