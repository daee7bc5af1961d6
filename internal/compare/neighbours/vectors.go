package neighbours

import "math"

// Vectors is the Euclidean distance between vectors of one width.
type Vectors [][]float32

func (v Vectors) within(i, j int, limit float64) (Neighbour, bool) {
	distance := math.Sqrt(squaredGap(v[i], v[j], limit*limit*roomForRounding, kernel.stretches))
	return Neighbour{Index: j, Distance: distance}, distance <= limit
}

// roomForRounding widens a limit by far more than rounding can have narrowed it, so that work is
// given up only on what is sure to be beyond the limit.
const roomForRounding = 1 + 1e-7

// squaredGap returns the squared distance between two vectors, or as much of it as passes most. It
// leaves all but the last few numbers to [plainStretches], or a twin of that.
func squaredGap[F float32 | float64](a, b []F, most float64, stretches func(a, b []F, most float64) float64) float64 {
	whole := len(a) / stretch * stretch
	sum := stretches(a[:whole], b[:whole], most)
	for i := whole; i < len(a) && sum <= most; i++ {
		d := float64(a[i] - b[i])
		sum += float64(d * d)
	}
	return sum
}
