package transforms

import (
	"errors"
	"fmt"
	"slices"

	"xrph/internal/input/geometry"
	"xrph/internal/input/masks"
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
			objects[i] = Region{Label: int64(i + 1), Shape: part}
		}
	}
	for _, object := range objects {
		row := *specimen
		err := describe(&row, o.Centre, object)
		emit(row, object.Shape, err)
	}
	return nil
}

// describe fills in what an object's pixels alone say of it.
func describe(row *schemas.Specimen, centre string, object Region) error {
	shape := object.Shape
	if row.Object, row.Area = object.Label, new(shape.Area()); knowsImage(row) {
		row.TouchesBorder = new(touchesBorder(shape))
	}
	if object.Name != "" {
		row.ObjectName = &object.Name
	}
	row.Gyration = new(shape.Gyration(geometry.Of(row).Radial().Spacing))
	const remedy = "clean it of noise with --min-area or --largest, measure its parts with --objects components"
	if err := checkMemory("the object's boundary, though within --max-vertices,", workingMemory(room(), object), remedy); err != nil {
		return err
	}
	return settleCentre(row, centre, shape)
}

// knowsImage is false for outlines that came without the size of their image.
func knowsImage(row *schemas.Specimen) bool {
	return row.Foreground == nil || *row.Foreground != masks.Outlines
}

// touchesBorder reports whether the shape has one of the image's outermost pixels, and so may be cut off.
func touchesBorder(shape *xrphcore.Shape) bool {
	size := shape.Size()
	return slices.ContainsFunc(shape.Runs(), func(r xrphcore.Run) bool {
		return r.X0 == 0 || int(r.X1) == size.Width || r.Y == 0 || int(r.Y) == size.Height-1 ||
			size.Dims() == 3 && (r.Z == 0 || int(r.Z) == size.Depth-1)
	})
}
