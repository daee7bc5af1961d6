package transforms

import (
	"errors"
	"fmt"
	"slices"

	"xrph/internal/input/geometry"
	"xrph/pipeline"
	"xrph/schemas"
	"xrph/xrphcore"
)

type splitOptions struct {
	Objects string `yaml:"objects" doc:"whole, labels or components"`
	Centre  string `yaml:"centre" doc:"centroid, image, deepest or X,Y[,Z]; a manifest's centre wins"`
}

func init() {
	pipeline.FanOut[splitOptions, Image, *xrphcore.Shape]{
		Name:     "split",
		Doc:      "Divides an image into objects, and gives each its centre.",
		Defaults: splitOptions{Objects: "whole", Centre: "centroid"},
		Check: func(o splitOptions) error {
			if !slices.Contains([]string{"whole", "labels", "components"}, o.Objects) {
				return fmt.Errorf("objects %q must be whole, labels or components", o.Objects)
			}
			return checkCentre(o.Centre)
		},
		Run: split,
	}.Register()
}

func split(specimen *schemas.Specimen, o splitOptions, image Image, emit func(schemas.Specimen, *xrphcore.Shape, error)) error {
	objects := slices.DeleteFunc(slices.Clone(image.Regions), func(r Region) bool { return len(r.Shape.Runs()) == 0 })
	if len(objects) == 0 {
		none := new(int64(0))
		specimen.Area, specimen.Components, specimen.Holes, specimen.Cavities, specimen.Intervals = none, none, none, none, none
		return pipeline.ErrEmpty
	}
	if labelled := objects[0].Label != 0; labelled != (o.Objects == "labels") {
		return errors.New("decode's `labels: true` and split's `objects: labels` go together: set both or neither")
	}
	if o.Objects == "components" {
		parts := objects[0].Shape.Split()
		objects = make([]Region, len(parts))
		for i, part := range parts {
			objects[i] = Region{int64(i + 1), part}
		}
	}
	for _, object := range objects {
		row := *specimen
		row.Object, row.Area = object.Label, new(object.Shape.Area())
		row.Gyration = new(object.Shape.Gyration(geometry.Of(&row).Radial().Spacing))
		err := settleCentre(&row, o.Centre, object.Shape)
		emit(row, object.Shape, err)
	}
	return nil
}
