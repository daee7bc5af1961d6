// Package transforms holds xrph's own stages. Each is a thin adapter over xrphcore, and registers
// itself as a plug-in would. The values that pass between them are what a plug-in can read:
//
//	decode        pipeline.File                -> Image
//	split         Image                        -> *xrphcore.Shape
//	trace         *xrphcore.Shape              -> *xrphcore.Boundary
//	persist       *xrphcore.Boundary           -> *xrphcore.SignedPersistence
//	reconstruct   *xrphcore.SignedPersistence  -> Barcode
package transforms

import "xrph/xrphcore"

// An Image is the foreground of one picture or volume: a region for each label, in ascending order,
// or else a single region with the label 0.
type Image struct{ Regions []Region }

// A Region is the pixels that have one label. Those of a segmentation with layers may overlap.
type Region struct {
	Label int64
	Shape *xrphcore.Shape
	Name  string // if the file gives one
}

// A Barcode is the intervals of one object, with the function that gave them.
type Barcode struct {
	Radial    xrphcore.Radial
	Intervals []xrphcore.Interval
}
