package transforms

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"xrph/internal/input/geometry"
	"xrph/schemas"
	"xrph/xrphcore"
)

// parseNumbers reads up to three finite numbers with commas between them, or else returns nil.
func parseNumbers(text string) []float64 {
	var numbers []float64
	for part := range strings.SplitSeq(text, ",") {
		n, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		if err != nil || math.IsNaN(n) || math.IsInf(n, 0) || len(numbers) == 3 {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}

func checkCentre(centre string) error {
	if centre == "centroid" || centre == "image" || centre == "deepest" || len(parseNumbers(centre)) >= 2 {
		return nil
	}
	return fmt.Errorf("centre %q must be centroid, image, deepest or X,Y[,Z]", centre)
}

// settleCentre places the centre, unless the manifest's row did.
func settleCentre(s *schemas.Specimen, centre string, shape *xrphcore.Shape) error {
	g, dims := geometry.Of(s), shape.Size().Dims()
	if g.Centre == nil && centre == "image" && !knowsImage(s) {
		return errors.New("the outlines came without the size of their image, so it has no middle: give --centre X,Y")
	}
	if g.Centre == nil {
		g.Centre = findCentre(centre, shape, g.Radial().Spacing)
	}
	if dims == 2 && g.Radial().Centre.Z == 0 {
		g.Centre = g.Centre[:2]
	}
	switch g.Put(s); {
	case len(g.Centre) < dims:
		return errors.New("this is a volume, but its centre has no z: give X,Y,Z")
	case len(g.Centre) > dims:
		return errors.New("this image is 2D, but its centre has a z: give X,Y")
	}
	return nil
}

func findCentre(centre string, shape *xrphcore.Shape, spacing xrphcore.Spacing) []float64 {
	var p xrphcore.Point
	switch size := shape.Size(); centre {
	case "centroid":
		p = shape.Centroid()
	case "deepest":
		p = shape.Deepest(spacing)
	case "image":
		p = xrphcore.Point{X: float64(size.Width-1) / 2, Y: float64(size.Height-1) / 2, Z: float64(size.Depth-1) / 2}
	default:
		return parseNumbers(centre)
	}
	return []float64{p.X, p.Y, p.Z}[:shape.Size().Dims()]
}
