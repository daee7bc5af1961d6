package neighbours

import "math"

// Vectors is the Euclidean distance between vectors of one width, which lie end to end in one block.
type Vectors struct {
	Width   int
	Numbers []float32
}

// Row returns object i's vector, to read or fill.
func (v Vectors) Row(i int) []float32 { return v.Numbers[i*v.Width:][:v.Width] }

func (v Vectors) within(i, j int, limit float64) (Neighbour, bool) {
	distance := math.Sqrt(squaredGap(v.Row(i), v.Row(j), limit*limit*roomForRounding))
	return Neighbour{Index: j, Distance: distance}, distance <= limit
}

// roomForRounding widens a limit by far more than rounding can have narrowed it, so that work is
// given up only on what is sure to be beyond the limit.
const roomForRounding = 1 + 1e-7

// squaredGap returns the squared distance between two vectors, or as much of it as passes most. Four
// sums let the processor overlap its additions, and each product is rounded so that none fuses them.
func squaredGap[F float32 | float64](a, b []F, most float64) float64 {
	const stretch = 32 // between looks at the total
	var s0, s1, s2, s3 float64
	for len(a) >= stretch && s0+s1+s2+s3 <= most {
		x, y := (*[stretch]F)(a), (*[stretch]F)(b)
		for i := 0; i <= stretch-4; i += 4 {
			d0, d1, d2, d3 := float64(x[i]-y[i]), float64(x[i+1]-y[i+1]), float64(x[i+2]-y[i+2]), float64(x[i+3]-y[i+3])
			s0, s1, s2, s3 = s0+float64(d0*d0), s1+float64(d1*d1), s2+float64(d2*d2), s3+float64(d3*d3)
		}
		a, b = a[stretch:], b[stretch:]
	}
	sum := s0 + s1 + s2 + s3
	for i := 0; i < len(a) && sum <= most; i++ {
		d := float64(a[i] - b[i])
		sum += float64(d * d)
	}
	return sum
}
