package neighbours

import "slices"

const (
	stretch   = 32 // numbers of a pair between looks at its total
	panelSize = 32 // vectors that are worked on side by side
	stride    = 8  // numbers of a panel between looks at its totals
)

// lanes are one number of each vector in a panel. A panel is a slice of them.
type lanes [panelSize]float32

// kernels are the loops that take the time. Only stretches gives a distance that is kept, and it is
// the same to the bit in every set. The others give bounds, which allow for any rounding.
type kernels struct {
	stretches func(a, b []float32, most float64) float64
	gaps      func(query []float32, panel []lanes, most float32, sums *lanes) bool
	combine   func(weights []float32, panel []lanes, sums *lanes)
}

var plainKernels = kernels{plainStretches[float32], plainGaps, plainCombine}

// kernel is the fastest set that this processor runs.
var kernel = fastestKernels()

// plainStretches returns the squared distance between whole stretches, or as much of it as passes most.
// Four sums let the processor overlap its additions, and each product is rounded so that none fuses them.
func plainStretches[F float32 | float64](a, b []F, most float64) float64 {
	var s0, s1, s2, s3 float64
	for len(a) > 0 && s0+s1+s2+s3 <= most {
		x, y := (*[stretch]F)(a), (*[stretch]F)(b)
		for i := 0; i <= stretch-4; i += 4 {
			d0, d1, d2, d3 := float64(x[i]-y[i]), float64(x[i+1]-y[i+1]), float64(x[i+2]-y[i+2]), float64(x[i+3]-y[i+3])
			s0, s1, s2, s3 = s0+float64(d0*d0), s1+float64(d1*d1), s2+float64(d2*d2), s3+float64(d3*d3)
		}
		a, b = a[stretch:], b[stretch:]
	}
	return s0 + s1 + s2 + s3
}

// plainGaps finds the squared distances from a query, of one whole stride or more, to a panel's
// vectors. It gives up, with false, once all have passed most.
func plainGaps(query []float32, panel []lanes, most float32, sums *lanes) bool {
	*sums = lanes{}
	for ; len(query) > 0; query, panel = query[stride:], panel[stride:] {
		q, p := (*[stride]float32)(query), (*[stride]lanes)(panel)
		for lane, sum := range sums {
			for i := range q {
				d := q[i] - p[i][lane]
				sum += d * d
			}
			sums[lane] = sum
		}
		if slices.Min(sums[:]) > most {
			return false
		}
	}
	return true
}

// plainCombine finds the dot products of some weights, one or more, with a panel's vectors.
func plainCombine(weights []float32, panel []lanes, sums *lanes) {
	*sums = lanes{}
	for i, weight := range weights {
		for lane, x := range &panel[i] {
			sums[lane] += weight * x
		}
	}
}
