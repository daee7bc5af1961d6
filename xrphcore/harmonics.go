package xrphcore

import (
	"math"
	"slices"
)

// highestBand is the last harmonic that a signature keeps.
const highestBand = 4

// A band is the harmonics of one frequency, each with a value for every direction and a mean square
// of 1. Turning or mirroring a shape mixes the harmonics within a band, and keeps the band's size.
type band [][]float64

// spectrum returns the mean of views of this width, and then each band's size in each of its numbers.
func spectrum(views []float64, width int, bands []band) []float64 {
	n := len(views) / width
	mean := weightedMean(views, slices.Repeat([]float64{1}, n), make([]float64, width))
	sizes := mean
	for _, harmonics := range bands {
		size := make([]float64, width)
		for _, harmonic := range harmonics {
			// On the sphere a harmonic's samples do not quite sum to 0, so the mean must go first.
			for i, part := range weightedMean(views, harmonic, mean) {
				size[i] += float64(part * part)
			}
		}
		for _, square := range size {
			sizes = append(sizes, math.Sqrt(square))
		}
	}
	return sizes
}

// weightedMean returns the mean of weight × (view - origin) over the views.
func weightedMean(views, weights, origin []float64) []float64 {
	mean := make([]float64, len(origin))
	for k, weight := range weights {
		weight /= float64(len(weights))
		for i, x := range views[k*len(mean):][:len(mean)] {
			mean[i] += float64(weight * (x - origin[i]))
		}
	}
	return mean
}

func circularBands(directions []Point) (bands []band) {
	for m := 1; m <= highestBand; m++ {
		bands = append(bands, waves(directions, m, func(float64) float64 { return 1 }))
	}
	return bands
}

// sphericalBands returns the real spherical harmonics, by degree.
func sphericalBands(directions []Point) (bands []band) {
	for l := 1; l <= highestBand; l++ {
		var harmonics band
		for m := 0; m <= l; m++ {
			norm := math.Sqrt(float64(2*l+1) * math.Gamma(float64(l-m+1)) / math.Gamma(float64(l+m+1)))
			harmonics = append(harmonics, waves(directions, m, func(z float64) float64 { return norm * legendre(l, m, z) })...)
		}
		bands = append(bands, harmonics)
	}
	return bands
}

// waves returns the cosine and the sine that go m times round the z axis, scaled by a function of z.
func waves(directions []Point, m int, amplitude func(z float64) float64) band {
	var cosines, sines []float64
	for _, u := range directions {
		sin, cos := math.Sincos(float64(m) * math.Atan2(u.Y, u.X))
		size := amplitude(u.Z)
		if m > 0 {
			size *= math.Sqrt2
		}
		cosines, sines = append(cosines, size*cos), append(sines, size*sin)
	}
	return band{cosines, sines}
}

// legendre returns the associated Legendre function of degree l and order m, up to its sign.
func legendre(l, m int, z float64) float64 {
	before, p := 0.0, 1.0
	for i := 1; i <= m; i++ {
		p *= float64(2*i-1) * math.Sqrt(1-z*z)
	}
	for i := m + 1; i <= l; i++ {
		before, p = p, (float64(2*i-1)*z*p-float64(i+m-1)*before)/float64(i-m)
	}
	return p
}
