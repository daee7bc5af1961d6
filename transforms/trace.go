package transforms

import (
	"xrph/pipeline"
	"xrph/schemas"
	"xrph/xrphcore"
)

func init() {
	pipeline.Stage[struct{}, *xrphcore.Shape, *xrphcore.Boundary]{
		Name: "trace",
		Doc:  "Traces an object's boundary: closed curves, or in 3D closed surfaces.",
		Run: func(_ *schemas.Specimen, _ struct{}, shape *xrphcore.Shape) (*xrphcore.Boundary, error) {
			return shape.Trace(), nil
		},
	}.Register()
}
