package xrphcore

import (
	"math"
	"math/rand/v2"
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
