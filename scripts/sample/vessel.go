package main

import (
	"math"
	"math/cmplx"
)

// field is the radius of the part of a retina that is in view, in pixels.
const field = 244

// vesselTree is the veins of a retina.
func vesselTree(d dice) specimen {
	eye := newRetina(d)
	eye.grow(d, 150, 150, 3.6)
	return specimen{eye.mask, &eye.disc}
}

// loopedVessels is the veins and the arteries of a retina, which close loops where they cross.
func loopedVessels(d dice) specimen {
	eye := newRetina(d)
	eye.grow(d, 160, 100, 3.6)
	eye.grow(d, 112, 90, 2.6)
	return specimen{eye.mask, &eye.disc}
}

// A retina has vessels that enter at the optic disc and keep clear of the fovea.
type retina struct {
	mask        canvas
	disc, fovea point
}

func newRetina(d dice) retina {
	disc := middle + complex(float64(-140-d.IntN(25)), float64(d.IntN(31)-15))
	return retina{newCanvas(), disc, middle + 20 + d.inDisc(10)}
}

// grow draws one tree: two arcades that pass the fovea at the given height, two trunks that
// leave the other way, and branches from these to scattered targets.
func (r retina) grow(d dice, height float64, targets int, thickest float64) {
	vessels := tree{{at: r.disc}}
	for _, up := range []float64{-1, 1} {
		r.arcade(d, &vessels, up*height*d.between(0.9, 1.1))
		vessels.branch(d, 0, r.disc+cmplx.Rect(70, math.Pi+up*height*d.between(0.005, 0.007)))
	}
	var tissue []point
	for len(tissue) < targets {
		p := middle + d.inDisc(field)
		if distance(p, r.fovea) > 36 && distance(p, r.disc) > 45 {
			tissue = append(tissue, p)
		}
	}
	vessels.reach(d, tissue, 0.5)
	vessels.draw(r.mask, thickest)
}

// arcade adds a winding arc that leaves the disc upright and bends round the fovea.
func (r retina) arcade(d dice, vessels *tree, height float64) {
	span, wind, tip := d.between(215, 245), d.wave(0.5), 0
	for angle := 0.015; angle < 2.05; angle += 0.015 {
		arc := complex(span*(1-math.Cos(angle)), height*math.Sin(angle))
		sway := cmplx.Rect(6*wind(angle)*min(1, 4*angle), math.Copysign(angle, -height))
		tip = vessels.extend(tip, r.disc+arc+sway)
	}
}
