package neighbours

import (
	"math"
	"sync"
)

// alignedViews is the root mean square of the Euclidean distances between the views of two
// signatures, in their best pose.
type alignedViews struct {
	signatures, views Vectors
	n                 int
	poses             []Pose
	rounding          []float64 // how far its float32 numbers may have moved each object
	laps              sync.Pool
}

// AlignedViews returns the distance between rings of n views, given also their signatures.
func AlignedViews(signatures, views Vectors, n int, align Alignment) Metric {
	m := &alignedViews{signatures: signatures, views: views, n: n, poses: align.poses(n)}
	m.laps.New = func() any { return new(laps[float32]) }
	origin := make([]float32, len(views[0]))
	for i := range views {
		m.rounding = append(m.rounding, 1e-6*math.Sqrt(squaredGap(views[i], origin, math.Inf(1), kernel.stretches)/float64(n)))
	}
	return m
}

// lowerBound is the distance between the signatures. By Parseval's theorem the squared distance in any
// pose is a sum over the harmonics, and the signature keeps the first few without their phases.
func (m *alignedViews) lowerBound(i, j int) float64 {
	return math.Sqrt(squaredGap(m.signatures[i], m.signatures[j], math.Inf(1), kernel.stretches)) - m.rounding[i] - m.rounding[j]
}

func (m *alignedViews) within(i, j int, limit float64) (Neighbour, bool) {
	ring := m.laps.Get().(*laps[float32])
	defer m.laps.Put(ring)
	ring.load(m.views[i], m.n)
	best := Neighbour{Index: j, Distance: math.Inf(1)}
	for _, pose := range m.poses {
		most := min(limit, best.Distance)
		sum := squaredGap(ring.posed(pose), m.views[j], most*most*float64(m.n)*roomForRounding, kernel.stretches)
		if distance := math.Sqrt(sum / float64(m.n)); distance < best.Distance {
			best.Distance, best.Pose = distance, pose
		}
	}
	return best, best.Distance <= limit
}
