package transforms

import (
	"errors"
	"fmt"
	"math"
	"slices"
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

// parseSpacing returns two or three sides, or nil if none is given.
func parseSpacing(text string) ([]float64, error) {
	sides := parseNumbers(text)
	if text != "" && (sides == nil || slices.Min(sides) <= 0) {
		return nil, fmt.Errorf("spacing %q must be S or SX,SY[,SZ], in positive numbers with decimal points", text)
	}
	if len(sides) == 1 {
		return slices.Repeat(sides, 3), nil
	}
	return sides, nil
}

// settleSpacing takes the first that is given of the manifest's row, the option, the file's header
// and 1.
func settleSpacing(s *schemas.Specimen, option string, header []float64) error {
	fromOption, err := parseSpacing(option)
	if err != nil {
		return err
	}
	g := geometry.Of(s)
	for _, sides := range [][]float64{fromOption, header, {1, 1, 1}} {
		if g.Spacing == nil {
			g.Spacing = sides
		}
	}
	if s.Depth == nil {
		g.Spacing = g.Spacing[:2]
	}
	if g.Put(s); s.Depth != nil && len(g.Spacing) == 2 {
		return errors.New("this is a volume, but its spacing has no z: give SX,SY,SZ")
	}
	return nil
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
