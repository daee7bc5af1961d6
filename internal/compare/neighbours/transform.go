package neighbours

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"xrph/xrphcore"
)

// A Transform is an object's barcodes from many centres or directions.
type Transform struct {
	diagrams []*xrphcore.Diagram
	sketch   sketch
}

// NewTransform takes each view's intervals, and divides their radii by scale.
func NewTransform(views [][]xrphcore.Interval, dims int, scale float64) Transform {
	t := Transform{sketch: newSketch(views, dims, scale)}
	for _, intervals := range views {
		t.diagrams = append(t.diagrams, xrphcore.NewDiagram(intervals, scale))
	}
	return t
}

// alignedTransforms is the power mean of the Wasserstein distances between views, in their best pose.
type alignedTransforms struct {
	all   []Transform
	n     int
	order float64
	poses []Pose
	laps  sync.Pool
}

// AlignedTransforms returns the distance between transforms of n views each, all 2D or all 3D.
func AlignedTransforms(all []Transform, n int, order float64, align Alignment) Metric {
	m := &alignedTransforms{all: all, n: n, order: order, poses: align.poses(n)}
	m.laps.New = func() any { return new(laps[float64]) }
	return m
}

func (m *alignedTransforms) lowerBound(i, j int) float64 {
	a, b := m.all[i].sketch, m.all[j].sketch
	if len(m.poses) == 1 {
		return sketchBound(a.byView, b.byView, m.n, m.order, math.Inf(1))
	}
	return sketchBound(a.sorted, b.sorted, m.n, m.order, math.Inf(1))
}

func (m *alignedTransforms) within(i, j int, limit float64) (Neighbour, bool) {
	best, chosen := Neighbour{Index: j, Distance: math.Inf(1)}, 0
	distances := make([]float64, m.n)
	for _, c := range m.likelyPoses(i, j, limit) {
		most := min(limit, best.Distance)
		if c.Distance > most {
			break
		}
		if !m.match(i, j, c.Pose, most, distances) {
			continue
		}
		if distance := powerMean(distances, m.order); distance < best.Distance || distance == best.Distance && c.Index < chosen {
			best.Distance, best.Pose, chosen = distance, c.Pose, c.Index
		}
	}
	return best, best.Distance <= limit
}

// likelyPoses returns the poses that may be within limit, each with its number and its lower bound,
// the least first.
func (m *alignedTransforms) likelyPoses(i, j int, limit float64) (likely []Neighbour) {
	ring := m.laps.Get().(*laps[float64])
	defer m.laps.Put(ring)
	ring.load(m.all[i].sketch.byView, m.n)
	for number, pose := range m.poses {
		if bound := sketchBound(ring.posed(pose), m.all[j].sketch.byView, m.n, m.order, limit); bound <= limit {
			likely = append(likely, Neighbour{number, bound, pose})
		}
	}
	slices.SortFunc(likely, NearerFirst)
	return likely
}

// match fills in the distance of each view in one pose, unless their mean is sure to be beyond limit.
// Each view may spend what the others leave, by their distance or, until that is known, their bound.
// Costs are in units of the limit, so that no order overflows.
func (m *alignedTransforms) match(i, j int, pose Pose, limit float64, distances []float64) bool {
	a, b := m.all[i].diagrams, m.all[j].diagrams
	limit *= roomForRounding
	cost := func(distance float64) float64 {
		if math.IsInf(m.order, 1) || distance == 0 {
			return 0 // the greatest distance counts, and no view spends another's share
		}
		return math.Pow(distance/limit, m.order)
	}
	left := float64(m.n)
	for k := range b {
		distances[k] = a[pose.source(k, m.n)].LowerBound(b[k], m.order)
		if left -= cost(distances[k]); left < 0 {
			return false
		}
	}
	for k := range b {
		left += cost(distances[k])
		distance, within := a[pose.source(k, m.n)].DistanceWithin(b[k], m.order, limit*math.Pow(left, 1/m.order))
		if distances[k], left = distance, left-cost(distance); !within || left < 0 {
			return false
		}
	}
	return true
}

// powerMean returns the q-th root of the mean q-th power, or at q = +Inf the greatest.
func powerMean(distances []float64, q float64) float64 {
	greatest, sum := slices.Max(distances), 0.0
	for _, d := range distances {
		sum += math.Pow(d/cmp.Or(greatest, 1), q)
	}
	return greatest * math.Pow(sum/float64(len(distances)), 1/q)
}
