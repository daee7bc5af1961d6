package neighbours

import "math"

const (
	axisPanels = 3
	axisCount  = axisPanels * panelSize
	sampleSize = 1024 // vectors that the axes are fitted to
	refinings  = 3
)

// A point is a vector's coordinates along the axes.
type point [axisCount]float32

// axes are roughly the principal components of some vectors, the widest first. However rough, each is
// 0 or a unit vector square to the others, so two points are never farther apart than their vectors.
type axes struct {
	mean   []float32
	panels [axisPanels][]lanes
}

// fitAxes starts from some of the vectors themselves, and refines them by subspace iteration.
func fitAxes(vectors Vectors) *axes {
	width, n := len(vectors[0]), min(sampleSize, len(vectors))
	a, sample := &axes{mean: make([]float32, width)}, make(Vectors, n)
	for i := range sample {
		sample[i] = vectors[i*len(vectors)/n]
		for d, x := range sample[i] {
			a.mean[d] += x / float32(n)
		}
	}
	columns := make(Vectors, width)
	for i := range sample {
		sample[i] = a.centred(sample[i], nil)
		for d, x := range sample[i] {
			columns[d] = append(columns[d], x)
		}
	}
	for p := range a.panels {
		a.panels[p] = make([]lanes, width)
	}
	for k := range axisCount {
		for d, x := range sample[k*n/axisCount] {
			*a.at(k, d) = x
		}
	}
	for range refinings {
		a.refine(sample, columns)
	}
	return a
}

// at returns the d-th number of the k-th axis.
func (a *axes) at(k, d int) *float32 { return &a.panels[k/panelSize][d][k%panelSize] }

// refine multiplies the axes by the covariance of a centred sample, given by rows and by columns.
func (a *axes) refine(sample, columns Vectors) {
	scores := make([]lanes, len(sample))
	for _, panel := range a.panels {
		for i, row := range sample {
			kernel.combine(row, panel, &scores[i])
		}
		for d, column := range columns {
			kernel.combine(column, scores, &panel[d])
		}
	}
	a.orthonormalise()
}

// orthonormalise is Gram and Schmidt's method. An axis that the earlier ones all but span becomes 0,
// since what is left of it is rounding.
func (a *axes) orthonormalise() {
	var earlier [][]float64
	for k := range axisCount {
		axis := make([]float64, len(a.mean))
		for d := range axis {
			axis[d], *a.at(k, d) = float64(*a.at(k, d)), 0
		}
		before := math.Sqrt(dot(axis, axis))
		for range 2 { // the second pass removes the rounding of the first
			for _, other := range earlier {
				share := dot(axis, other)
				for d := range axis {
					axis[d] -= share * other[d]
				}
			}
		}
		if length := math.Sqrt(dot(axis, axis)); length > 1e-6*before {
			for d := range axis {
				axis[d] /= length
				*a.at(k, d) = float32(axis[d])
			}
			earlier = append(earlier, axis)
		}
	}
}

func dot[F float32 | float64](a, b []F) (sum float64) {
	for i, x := range a {
		sum += float64(x) * float64(b[i])
	}
	return sum
}

// centred returns a vector less the mean, in room if that is large enough.
func (a *axes) centred(vector, room []float32) []float32 {
	room = append(room[:0], vector...)
	for d, x := range a.mean {
		room[d] -= x
	}
	return room
}

func (a *axes) project(centred []float32, to *point) {
	for p, panel := range a.panels {
		kernel.combine(centred, panel, (*lanes)(to[p*panelSize:]))
	}
}

// reach returns the greatest squared gap that can be computed between two points whose vectors are
// within limit, if one of those is radius from the mean.
//
// A coordinate is a float32 sum of width products, so it is out by at most width + 3 roundings of its
// vector's distance from the mean, and the other vector's is at most radius + limit. The factor is for
// the rounding of the gap itself, and the last term for underflow.
func (a *axes) reach(limit, radius float64) float32 {
	const rootOfCount = 10 // or more
	gap := limit + rootOfCount*float64(len(a.mean)+3)*0x1p-24*(2*radius+limit)
	return float32(gap*gap*(1+1e-4) + 1e-30)
}
