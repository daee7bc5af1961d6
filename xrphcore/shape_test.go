package xrphcore

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func pixelsOf(s *Shape) (pixels [][3]int) {
	for _, r := range s.Runs() {
		for x := r.X0; x < r.X1; x++ {
			pixels = append(pixels, [3]int{int(x), int(r.Y), int(r.Z)})
		}
	}
	return pixels
}

func pixelsWhere(size Size, wanted func(p [3]int) bool) (pixels [][3]int) {
	eachPixel(size, func(x, y, z int) {
		if p := [3]int{x, y, z}; wanted(p) {
			pixels = append(pixels, p)
		}
	})
	return pixels
}

func TestWordScanFindsEveryPixel(t *testing.T) {
	trials(t, 150, 2, 200, func(_ *rand.Rand, m *Mask, _ Radial) {
		shape := m.Shape()
		if !slices.Equal(pixelsOf(shape), pixelsWhere(m.size, func(p [3]int) bool { return m.At(p[0], p[1], p[2]) })) {
			t.Error("the runs hold other pixels than the mask")
		}
		if _, err := NewShape(m.size, shape.Runs()); err != nil {
			t.Error(err)
		}
	})
	full := NewMask(Size{Width: 128, Height: 1})
	full.Row(0, 0)[0], full.Row(0, 0)[1] = math.MaxUint64, math.MaxUint64
	if runs := full.Shape().Runs(); !slices.Equal(runs, []Run{{X1: 128}}) {
		t.Errorf("a row of whole words gives %v", runs)
	}
}

func TestNewShapeRefusesBadRuns(t *testing.T) {
	for _, runs := range [][]Run{{{0, 5, 0, 0}}, {{1, 1, 0, 0}}, {{0, 1, 0, 1}}, {{0, 1, 0, 0}, {1, 2, 0, 0}}, {{0, 1, 1, 0}, {2, 3, 0, 0}}} {
		if _, err := NewShape(Size{Width: 4, Height: 4}, runs); err == nil {
			t.Errorf("%v is accepted", runs)
		}
	}
}

func onSmallMasks(t *testing.T, check func(rng *rand.Rand, m *Mask, r Radial)) {
	t.Helper()
	trials(t, 150, 2, 20, check)
	trials(t, 100, 3, 7, check)
}

func TestComponentsAndCleanUpsMatchFlooding(t *testing.T) {
	onSmallMasks(t, func(rng *rand.Rand, m *Mask, _ Radial) {
		same := func(what string, got *Shape, wanted func(p [3]int) bool) {
			if !slices.Equal(pixelsOf(got), pixelsWhere(m.size, wanted)) {
				t.Errorf("%s has the wrong pixels", what)
			}
		}
		shape := m.Shape()
		region, count := flood(m, true, true)
		parts, areas := shape.Split(), make([]int64, count+1)
		if len(parts) != count {
			t.Fatalf("%d components, want %d", len(parts), count)
		}
		for i, part := range parts {
			same("a component", part, func(p [3]int) bool { return region[p] == i+1 })
			areas[i+1] = part.Area()
		}
		least, largest := 1+rng.Int64N(5), slices.Index(areas, slices.Max(areas))
		same("WithoutSmall", shape.WithoutSmall(least), func(p [3]int) bool { return areas[region[p]] >= least })
		same("Largest", shape.Largest(), func(p [3]int) bool { return largest > 0 && region[p] == largest })
		background, _ := flood(m, false, false)
		same("FillHoles", shape.FillHoles(), func(p [3]int) bool { return background[p] != 1 })
	})
}

func TestCentresAndGyrationMatchTheirDefinitions(t *testing.T) {
	onSmallMasks(t, func(_ *rand.Rand, m *Mask, r Radial) {
		shape := m.Shape()
		pixels := pixelsOf(shape)
		if len(pixels) == 0 {
			return
		}
		distance := func(p [3]int, q Point) float64 {
			return math.Hypot(math.Hypot((float64(p[0])-q.X)*r.Spacing.X, (float64(p[1])-q.Y)*r.Spacing.Y), (float64(p[2])-q.Z)*r.Spacing.Z)
		}
		background, _ := flood(m, false, false)
		depth := func(q Point) float64 {
			least := math.Inf(1)
			for p := range background {
				least = min(least, distance(p, q))
			}
			return least
		}
		n := float64(len(pixels))
		var mean Point
		var squares, deepest float64
		for _, p := range pixels {
			q := Point{float64(p[0]), float64(p[1]), float64(p[2])}
			mean = Point{mean.X + q.X/n, mean.Y + q.Y/n, mean.Z + q.Z/n}
			squares += math.Pow(distance(p, shape.Centroid()), 2)
			deepest = max(deepest, depth(q))
		}
		c := shape.Centroid()
		for what, off := range map[string]float64{
			"centroid": math.Abs(c.X-mean.X) + math.Abs(c.Y-mean.Y) + math.Abs(c.Z-mean.Z),
			"gyration": shape.Gyration(r.Spacing) - math.Sqrt(squares/n),
			"deepest":  depth(shape.Deepest(r.Spacing)) - deepest,
		} {
			if !(math.Abs(off) < 1e-9) {
				t.Errorf("%s is off by %v", what, off)
			}
		}
	})
}
