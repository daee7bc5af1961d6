package xrphcore

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"
)

// The signature's constants, with lengths in radii of gyration. docs/signature.md says how they were
// chosen. Stored signatures can be compared only while they stay as they are.
const (
	signatureReach = 2.5

	places, firstPlace            = 5, 0.5 // 1 apart
	scales, firstScale, lastScale = 6, 0.004, 3.0

	extent = 2 // a view starts with the least and the greatest radius
)

// A kind is a class in one degree, with both essential classes as EssPlus.
type kind struct {
	class  Class
	degree int
}

// A recipe is what differs between the signatures of 2D and 3D.
type recipe struct {
	kinds      []kind  // each has a grid of places by scales
	floor      float64 // in pixel sides: the lifetime that the steps of a boundary can reach
	directions []Point
	bands      []band
}

var recipes = map[int]func() *recipe{
	2: sync.OnceValue(func() *recipe {
		ring := Directions(2, 32)
		return &recipe{[]kind{{Ord, 0}, {Rel, 1}, {EssPlus, 1}}, 0.7072, ring, circularBands(ring)}
	}),
	3: sync.OnceValue(func() *recipe {
		ring := Directions(3, 64)
		return &recipe{[]kind{{Ord, 0}, {Ord, 1}, {Rel, 1}, {Rel, 2}, {EssPlus, 1}, {EssPlus, 2}}, 1.5, ring, sphericalBands(ring)}
	}),
}

// Signature returns a vector that describes a shape whatever its position, size, turn and
// handedness: 460 numbers in 2D, and 910 in 3D. Similar shapes are near in Euclidean distance.
// A shape of fewer than two pixels has no size to divide by, and gives an error.
func Signature(shape *Shape, spacing Spacing) ([]float32, error) {
	signature, _, err := shape.Trace().Signature(spacing, nil)
	return signature, err
}

// Signature returns the shape's [Signature], and the views that it sums up, one after another: 32 of
// 92 numbers in 2D, and 64 of 182 in 3D. The views turn with the shape.
//
// The views are taken in turn, unless share is given. That must call work once for each k from 0 to
// n-1, in any order or at once, and return when all have.
func (b *Boundary) Signature(spacing Spacing, share func(n int, work func(k int))) (signature, views []float32, err error) {
	if share == nil {
		share = inTurn
	}
	if b.shape.Area() < 2 {
		return nil, nil, errors.New("a signature needs a shape of two pixels or more")
	}
	dims := b.shape.size.Dims()
	about, err := Radial{Centre: b.shape.Centroid(), Spacing: spacing}.normalised(dims)
	if err != nil {
		return nil, nil, err
	}
	r, gyration := recipes[dims](), b.shape.Gyration(about.Spacing)
	floor := r.floor * max(about.Spacing.X, about.Spacing.Y, about.Spacing.Z)
	width := extent + len(r.kinds)*places*scales
	all := make([]float64, len(r.directions)*width)
	ring, errs := ringAbout(about, r.directions, signatureReach*gyration), make([]error, len(r.directions))
	share(len(ring), func(k int) { errs[k] = view{all[k*width:][:width], r.kinds, gyration, floor}.look(b, ring[k]) })
	if err := cmp.Or(errs...); err != nil {
		return nil, nil, err
	}
	return narrow(spectrum(all, width, r.bands)), narrow(all), nil
}

func inTurn(n int, work func(k int)) {
	for k := range n {
		work(k)
	}
}

// A view is one centre's numbers. It needs only the kind and the two radii of each interval.
type view struct {
	numbers         []float64
	kinds           []kind
	gyration, floor float64
}

func (v view) look(b *Boundary, from Radial) error {
	w := borrowWorkspace(v.floor)
	defer w.giveBack()
	signed, err := b.persist(from, &w.yard)
	if err == nil {
		w.intervals = signed.appendIntervals(w.intervals[:0], v.floor)
		v.fill(w.intervals)
	}
	return err
}

func (v view) fill(intervals []Interval) {
	main := mainComponent(intervals)
	least, greatest := math.Inf(1), 0.0
	for i := range intervals {
		bar := &intervals[i]
		of, birth, death := kind{min(bar.Class, EssPlus), bar.Degree}, bar.Birth.Radius, bar.Death.Radius
		if of == (kind{EssPlus, 0}) {
			// A piece that has come off counts as the branch that it nearly is.
			of, least, greatest = kind{Ord, 0}, min(least, birth), max(greatest, death)
		}
		if bar != main {
			v.add(of, birth, death)
		}
	}
	v.numbers[0], v.numbers[1] = least/v.gyration, greatest/v.gyration
	for i, weight := range v.numbers[extent:] {
		v.numbers[extent+i] = math.Sqrt(weight) // so that many teeth can count beside one lobe
	}
}

// mainComponent returns the longest Ess0. Of two that only rounding parts, it takes the nearer, since
// their order changes when the shape is turned.
func mainComponent(intervals []Interval) (main *Interval) {
	for i := range intervals {
		switch v := &intervals[i]; {
		case v.Degree != 0 || !v.Class.Essential():
		case main == nil:
			main = v
		default:
			gain, rounding := v.Lifetime()-main.Lifetime(), 1e-12*v.Death.Radius
			if gain > rounding || gain >= -rounding && v.Birth.Radius < main.Birth.Radius {
				main = v
			}
		}
	}
	return main
}

// add shares an interval's weight among the four knots around its place and its scale.
func (v view) add(of kind, birth, death float64) {
	lifetime, grid := math.Abs(death-birth), slices.Index(v.kinds, of)
	if lifetime <= v.floor || grid < 0 {
		return
	}
	weight := (lifetime - v.floor) / v.gyration
	place, farther := between((birth+death)/(2*v.gyration)-firstPlace, places)
	scale, larger := between(math.Log(lifetime/(v.gyration*firstScale))*scalesPerLog, scales)
	cells := v.numbers[extent+(grid*places+place)*scales+scale:]
	for i, share := range [2]float64{weight * (1 - farther), weight * farther} {
		cells[i*scales] += float64(share * (1 - larger))
		cells[i*scales+1] += float64(share * larger)
	}
}

var scalesPerLog = (scales - 1) / math.Log(lastScale/firstScale)

// between finds x among the knots 0 to n-1: the knot before it, and the share of the knot after.
func between(x float64, n int) (knot int, share float64) {
	switch {
	case x <= 0:
		return 0, 0
	case x >= float64(n-1):
		return n - 2, 1
	}
	return int(x), x - float64(int(x))
}

func narrow(numbers []float64) []float32 {
	narrowed := make([]float32, len(numbers))
	for i, x := range numbers {
		narrowed[i] = float32(x)
	}
	return narrowed
}
