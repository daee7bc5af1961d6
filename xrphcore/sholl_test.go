package xrphcore

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// circlePieces intersects a circle with each boundary edge. Without any crossing, the circle is
// wholly inside or outside, and a ray from one of its points tells which.
func circlePieces(curves [][]Point, r Radial, radius float64) int {
	crossings, inside := 0, false
	for _, curve := range curves {
		for i, p := range curve {
			q := curve[(i+1)%len(curve)]
			x, y := (p.X-r.Centre.X)*r.Spacing.X, (p.Y-r.Centre.Y)*r.Spacing.Y
			dx, dy := (q.X-p.X)*r.Spacing.X, (q.Y-p.Y)*r.Spacing.Y
			a, b := dx*dx+dy*dy, x*dx+y*dy
			root := math.Sqrt(b*b - a*(x*x+y*y-radius*radius))
			for _, t := range []float64{(-b - root) / a, (-b + root) / a} {
				if t > 0 && t < 1 {
					crossings++
				}
			}
			if py := radius * math.Sin(1); (y > py) != (y+dy > py) && x+(py-y)/dy*dx > radius*math.Cos(1) {
				inside = !inside
			}
		}
	}
	if crossings == 0 && inside {
		return 1
	}
	return crossings / 2
}

func TestShollEqualsDirectCircleIntersection(t *testing.T) {
	trials(t, 300, 2, 25, func(rng *rand.Rand, m *Mask, r Radial) {
		profile, curves := Sholl(compute(t, m, r)), m.Shape().Trace().Curves()
		most, at := profile.Peak()
		if direct := circlePieces(curves, r, at*(1+1e-13)); most > 0 && direct != most {
			t.Errorf("the peak of %d at %v has %d pieces", most, at, direct)
		}
		for range 20 {
			radius := rng.Float64() * 1.1 * profile.Enclosing()
			if got, want := profile.Crossings(radius), circlePieces(curves, r, radius); got != want || got > most {
				t.Errorf("radius %v: %d crossings, want %d, and the peak is %d", radius, got, want, most)
			}
		}
	})
}

// Around one pixel, the circle of radius 0.5 touches the diamond's four tips.
func TestShollCountsATouch(t *testing.T) {
	profile := Sholl(compute(t, draw("#"), Radial{}))
	for radius, want := range map[float64]int{0.2: 1, 0.4: 4, 0.5: 4, 0.6: 0} {
		if got := profile.Crossings(radius); got != want {
			t.Errorf("radius %v: %d crossings, want %d", radius, got, want)
		}
	}
}

// A halfSpace is the points p with normal·p <= bound.
type halfSpace struct {
	normal Point
	bound  float64
}

func dotOf(p, q Point) float64 { return p.X*q.X + p.Y*q.Y + p.Z*q.Z }

// cellHull returns the shape within a cell, from its definition: the convex hull of the foreground
// corners, and of the midpoints between those and background ones.
func cellHull(corners int) (hull []halfSpace) {
	at := func(c int) Point { return Point{float64(c & 1), float64(c >> 1 & 1), float64(c >> 2)} }
	var points []Point
	for c := range 8 {
		for _, other := range []int{c, c ^ 1, c ^ 2, c ^ 4} {
			if p, q := at(c), at(other); corners>>c&1 == 1 && (other == c || corners>>other&1 == 0) {
				points = append(points, Point{(p.X + q.X) / 2, (p.Y + q.Y) / 2, (p.Z + q.Z) / 2})
			}
		}
	}
	for n := range 7 * 7 * 7 { // every face has a normal in small whole numbers
		normal := Point{float64(n%7 - 3), float64(n/7%7 - 3), float64(n/49 - 3)}
		bound, touching := math.Inf(-1), 0
		for _, p := range points {
			if d := dotOf(normal, p); d > bound {
				bound, touching = d, 1
			} else if d == bound {
				touching++
			}
		}
		if length := math.Sqrt(dotOf(normal, normal)); length > 0 && touching >= 3 {
			hull = append(hull, halfSpace{Point{normal.X / length, normal.Y / length, normal.Z / length}, bound / length})
		}
	}
	return hull
}

// spherePieces samples a sphere finely, and counts the connected sets of samples that are in the
// shape. That is thickened by a sample's width, so that no sharp corner breaks off.
func spherePieces(m *Mask, hulls *[256][]halfSpace, r Radial, radius float64) (pieces int) {
	const step = 0.01
	rows := int(math.Pi*radius/step) + 2
	slack := step / min(r.Spacing.X, r.Spacing.Y, r.Spacing.Z)
	holds := func(p Point) bool {
		x, y, z := math.Floor(p.X), math.Floor(p.Y), math.Floor(p.Z)
		corners, within := 0, Point{p.X - x, p.Y - y, p.Z - z}
		for c := range 8 {
			if m.At(int(x)+c&1, int(y)+c>>1&1, int(z)+c>>2) {
				corners |= 1 << c
			}
		}
		return corners != 0 && !slices.ContainsFunc(hulls[corners], func(h halfSpace) bool { return dotOf(h.normal, within) > h.bound+slack })
	}
	inside := make([]bool, (rows+1)*2*rows)
	for i := range inside {
		sinTilt, cosTilt := math.Sincos(math.Pi * float64(i/(2*rows)) / float64(rows))
		sin, cos := math.Sincos(math.Pi * float64(i%(2*rows)) / float64(rows))
		inside[i] = holds(Point{r.Centre.X + radius*sinTilt*cos/r.Spacing.X, r.Centre.Y + radius*sinTilt*sin/r.Spacing.Y, r.Centre.Z + radius*cosTilt/r.Spacing.Z})
	}
	for seed := range inside {
		size := 0
		for pending := []int{seed}; len(pending) > 0; {
			i := pending[len(pending)-1]
			if pending = pending[:len(pending)-1]; i < 0 || i >= len(inside) || !inside[i] {
				continue
			}
			inside[i], size = false, size+1
			for n := range 9 {
				pending = append(pending, (i/(2*rows)+n/3-1)*2*rows+(i+2*rows+n%3-1)%(2*rows))
			}
		}
		if size > 8 { // a smaller one is a crumb of the thickening
			pieces++
		}
	}
	return pieces
}

func TestShollEqualsDirectSphereSections(t *testing.T) {
	var hulls [256][]halfSpace
	for corners := range hulls {
		hulls[corners] = cellHull(corners)
	}
	rng := rand.New(rand.NewPCG(11, 12))
	seen := map[int]int{}
	for sections := 0; sections < 40; {
		m, fill := NewMask(Size{Width: 4, Height: 4, Depth: 4}), 0.1+0.7*rng.Float64()
		eachPixel(m.Size(), func(x, y, z int) {
			if rng.Float64() < fill {
				m.Set(x, y, z)
			}
		})
		r := Radial{Centre: Point{3 * rng.Float64(), 3 * rng.Float64(), 3 * rng.Float64()}, Spacing: Spacing{1, 1, 1 + rng.Float64()/2}}
		intervals, radius := compute(t, m, r), 0.3+2.2*rng.Float64()
		// Samples cannot resolve a piece that is about to be born, or to join another.
		if slices.ContainsFunc(intervals, func(v Interval) bool {
			return min(math.Abs(v.Birth.Radius-radius), math.Abs(v.Death.Radius-radius)) < 0.05
		}) {
			continue
		}
		got, want := Sholl(intervals).Crossings(radius), spherePieces(m, &hulls, r, radius)
		if seen[want], sections = seen[want]+1, sections+1; got != want {
			t.Errorf("%v at radius %v: %d pieces, want %d, of\n%s", r, radius, got, want, picture(m))
		}
	}
	if len(seen) < 4 {
		t.Errorf("the sections are too alike to tell much: %v", seen)
	}
}
