package xrphcore_test

import (
	"fmt"

	"xrph/xrphcore"
)

func ExampleCompute() {
	mask := xrphcore.NewMask(xrphcore.Size{Width: 5, Height: 1})
	for x := range 5 {
		mask.Set(x, 0, 0)
	}
	shape := mask.Shape()
	intervals, err := xrphcore.Compute(shape, xrphcore.Radial{Centre: shape.Centroid()})
	if err != nil {
		panic(err)
	}
	for _, v := range intervals {
		fmt.Println(v.Class, v.Degree, v.Birth.Radius, v.Death.Radius)
	}
	// Output:
	// Ess+ 0 0 2.5
	// Rel 2 0.5 0
	// Rel 1 2.5 0.5
}

func ExampleSignature() {
	mask := xrphcore.NewMask(xrphcore.Size{Width: 5, Height: 1})
	for x := range 5 {
		mask.Set(x, 0, 0)
	}
	signature, err := xrphcore.Signature(mask.Shape(), xrphcore.Spacing{})
	if err != nil {
		panic(err)
	}
	fmt.Println(len(signature))
	// Output: 460
}
