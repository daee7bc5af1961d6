// Package xrphcore computes the extended persistent homology of the distance from a centre (XRPH)
// for binary images and volumes, from their boundary alone. It needs only the standard library.
//
// The method is that of Jiang, Robins and Turner, and each step has its own name:
//
//	shape := mask.Shape()                           // runs of foreground
//	boundary := shape.Trace()                       // closed curves, or closed surfaces
//	signed, err := boundary.Persist(radial)         // their persistence, with signs
//	intervals := signed.Reconstruct(tolerance)      // the shape's, through the cascade
//
// [Compute] does all four. docs/method.md states the rules and where they differ from the paper.
//
// One centre discards every angle. To keep them, trace once and then look from each centre of a
// [Shape.Ring], or take [Boundary.Heights] in many [Directions]. [Signature] sums up a ring in one
// vector, by which shapes can be recognised.
package xrphcore

// Compute returns every interval of a shape.
func Compute(shape *Shape, radial Radial) ([]Interval, error) {
	w := borrowWorkspace(0)
	defer w.giveBack()
	boundary := shape.traceOver(w.curves)
	w.curves = boundary.curves
	signed, err := boundary.persist(radial, &w.yard)
	if err != nil {
		return nil, err
	}
	return signed.Reconstruct(0), nil
}
