package main

import (
	"math"
	"math/cmplx"
)

func sparseNeuron(d dice) specimen { return neuron(d, 28+d.IntN(14)) }

func bushyNeuron(d dice) specimen { return neuron(d, 190+d.IntN(70)) }

// neuron draws a soma whose dendrites grow towards targets scattered over an uneven field.
func neuron(d dice, targets int) specimen {
	soma := middle + complex(float64(d.IntN(31)-15), float64(d.IntN(31)-15))
	mask, dendrites := newCanvas(), tree{{at: soma}}
	trunks, turn := 4+d.IntN(3), d.between(0, 2*math.Pi)
	for i := range trunks {
		out := cmplx.Rect(1, turn+2*math.Pi*(float64(i)+d.between(-0.2, 0.2))/float64(trunks))
		dendrites.branch(d, 0, soma+scaled(out, d.between(40, 60)))
		for r := 0.0; r < 20; r++ {
			mask.disc(soma+scaled(out, r), 11*math.Exp(-r/11))
		}
	}
	field, reach := make([]point, targets), d.wave(math.Pi)
	for i := range field {
		angle := d.between(0, 2*math.Pi)
		field[i] = soma + cmplx.Rect((200+30*reach(angle))*math.Sqrt(d.between(0.08, 1)), angle)
	}
	dendrites.reach(d, field, 0.6)
	dendrites.draw(mask, 2.9)
	return specimen{mask, &soma}
}
