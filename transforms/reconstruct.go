package transforms

import (
	"fmt"
	"math"

	"xrph/pipeline"
	"xrph/schemas"
	"xrph/xrphcore"
)

type toleranceOptions struct {
	Tolerance float64 `yaml:"tolerance" doc:"drop Ord and Rel intervals no longer than this"`
}

func (o toleranceOptions) check() error {
	if !(o.Tolerance >= 0) || math.IsInf(o.Tolerance, 0) {
		return fmt.Errorf("tolerance %v must be a finite number, 0 or more", o.Tolerance)
	}
	return nil
}

func init() {
	pipeline.Stage[toleranceOptions, *xrphcore.SignedPersistence, Barcode]{
		Name:  "reconstruct",
		Doc:   "Derives the object's intervals from its boundary's, through the cascade.",
		Check: toleranceOptions.check,
		Run:   reconstruct,
	}.Register()
}

func reconstruct(specimen *schemas.Specimen, o toleranceOptions, signed *xrphcore.SignedPersistence) (Barcode, error) {
	intervals := signed.Reconstruct(o.Tolerance)
	var betti [3]int64
	var inside bool
	for i := range intervals {
		if v := &intervals[i]; v.Class.Essential() {
			betti[v.Degree]++
			inside = inside || v.Birth.Sign == 0
		}
	}
	specimen.Components, specimen.Holes, specimen.Cavities = &betti[0], &betti[1], &betti[2]
	specimen.Intervals, specimen.CentreInside = new(int64(len(intervals))), &inside
	return Barcode{signed.Radial(), intervals}, nil
}
