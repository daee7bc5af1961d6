package transforms

import (
	"errors"
	"fmt"
	"math"

	"xrph/pipeline"
	"xrph/schemas"
	"xrph/xrphcore"
)

type shollOptions struct {
	Step float64 `yaml:"step" doc:"between circles, in the units of the spacing"`
}

const maxCircles = 1_000_000

func init() {
	pipeline.Table[shollOptions, Barcode, schemas.Sholl]{
		Name:     "sholl",
		Doc:      "The exact Sholl profile of each 2D object: a row for each circle that can meet it.",
		Defaults: shollOptions{Step: 1},
		Check: func(o shollOptions) error {
			if !(o.Step > 0) || math.IsInf(o.Step, 0) {
				return fmt.Errorf("the Sholl step %v must be a positive number", o.Step)
			}
			return nil
		},
		Run: sholl,
	}.Register()
}

func checkSholl(specimen *schemas.Specimen, barcode Barcode) error {
	if specimen.Depth != nil {
		return errors.New("the Sholl profile is defined in 2D only: leave out --sholl for volumes")
	}
	if barcode.Radial.Vertex {
		return errors.New("the Sholl profile needs the exact filtration: leave out --sholl or --filtration vertex")
	}
	return nil
}

func sholl(specimen schemas.Specimen, o shollOptions, barcode Barcode) ([]schemas.Sholl, error) {
	if err := checkSholl(&specimen, barcode); err != nil {
		return nil, err
	}
	profile := xrphcore.Sholl(barcode.Intervals)
	if profile.Enclosing()/o.Step > maxCircles {
		return nil, fmt.Errorf("a Sholl step of %v gives over %d circles: raise --sholl", o.Step, maxCircles)
	}
	var rows []schemas.Sholl
	for i := 1.0; i*o.Step <= profile.Enclosing(); i++ {
		rows = append(rows, schemas.Sholl{
			Specimen: specimen.Specimen, Object: specimen.Object,
			Radius: i * o.Step, Crossings: int32(profile.Crossings(i * o.Step)),
		})
	}
	return rows, nil
}
