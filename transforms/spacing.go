package transforms

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"xrph/internal/input/geometry"
	"xrph/internal/input/masks"
	"xrph/internal/input/raster"
	"xrph/schemas"
)

const pixels = "px"

const (
	warnUnusedCalibration = "the file is calibrated, but a 2D TIFF is measured in pixels; --unit um (or nm, mm, cm, m) uses the calibration, and --unit px confirms pixels"
	warnUnusable          = "the header's spacing is not usable and was ignored; --spacing sets it"
	warnDepthAssumed      = "the header has no spacing along z, so 1 of its unit was taken, as ImageJ does; --spacing sets it"
	warnCubes             = "neither the manifest nor the header has a spacing along z, so voxels were taken as cubes; a spacing_z column sets it"
)

func checkSpacing(spacing, unit string) error {
	if sides := parseNumbers(spacing); spacing != "" && (sides == nil || slices.Min(sides) <= 0) {
		return fmt.Errorf("spacing %q must be S or SX,SY[,SZ], in positive numbers with decimal points", spacing)
	}
	if unit != "" && unit != pixels && !raster.IsUnit(unitName(unit)) {
		return fmt.Errorf("unit %q must be px, nm, um, mm, cm or m", unit)
	}
	return nil
}

// unitName spells µm, with either of its two letters, as the tables do.
var unitName = strings.NewReplacer("µ", "u", "μ", "u").Replace

// A scale is the sides of a pixel in a unit, which is empty if only numbers are known.
type scale struct {
	sides []float64
	unit  string
}

// settleSpacing takes the first that is given of the manifest's row, the option, the file's header
// and 1.
func settleSpacing(s *schemas.Specimen, option, unit string, reading *masks.Reading) (err error) {
	g, dims := geometry.Of(s), reading.Size.Dims()
	settled, given := scale{g.Spacing, unitName(unit)}, parseNumbers(option)
	switch {
	case len(g.Spacing) == 2 && dims == 3:
		settled = withDepth(s, settled, given, reading)
	case g.Spacing != nil:
	case len(given) == 1:
		settled.sides = slices.Repeat(given, 3)
	case given != nil:
		settled.sides = given
	default:
		if settled, err = fromHeader(s, settled.unit, reading); err != nil {
			return err
		}
	}
	g.Spacing = settled.sides[:min(dims, len(settled.sides))]
	if g.Put(s); len(g.Spacing) < dims {
		return errors.New("this is a volume, but its spacing has no z: give SX,SY,SZ")
	}
	if settled.unit != "" {
		s.Unit = &settled.unit
	}
	return nil
}

// withDepth adds z to a row's size of a pixel, which says nothing of how far apart the slices are.
func withDepth(s *schemas.Specimen, row scale, given []float64, reading *masks.Reading) scale {
	c, z := reading.Calibration, reading.Steps[2]
	switch {
	case len(given) == 3:
		z = given[2]
	case c.Use != raster.Never && usable(z) && row.unit != pixels:
		if row.unit == "" {
			row.unit = c.Unit
		} else if c.Unit != "" {
			z = raster.Length{Number: z, Unit: c.Unit}.In(row.unit)
		}
		warnOfDoubts(s, reading)
	case row.sides[0] == row.sides[1]:
		z = row.sides[0]
		s.Warn(warnCubes)
	default:
		return row
	}
	return scale{append(row.sides, z), row.unit}
}

func usable(step float64) bool { return step > 0 && !math.IsInf(step, 0) }

// fromHeader returns the file's own scale, in the unit that is wanted, if one is.
func fromHeader(s *schemas.Specimen, wanted string, reading *masks.Reading) (scale, error) {
	c, inPixels := reading.Calibration, scale{[]float64{1, 1, 1}, pixels}
	complete := !slices.ContainsFunc(reading.Steps, func(step float64) bool { return !usable(step) })
	switch {
	case wanted == pixels:
		return inPixels, nil
	case wanted != "" && (c.Use == raster.Never || !complete):
		return scale{}, fmt.Errorf("the file gives no size for its pixels, along every axis, to convert to %s: add --spacing in that unit, or drop --unit", wanted)
	case wanted != "" && c.Unit == "":
		return scale{}, fmt.Errorf("the file gives the size of its pixels but no unit, to convert to %s: add --spacing in that unit, or drop --unit", wanted)
	case wanted != "":
		converted := scale{unit: wanted}
		for _, step := range reading.Steps {
			converted.sides = append(converted.sides, raster.Length{Number: step, Unit: c.Unit}.In(wanted))
		}
		warnOfDoubts(s, reading)
		return converted, nil
	case c.Use == raster.Never, c.Use == raster.OnRequest:
		return inPixels, nil
	case c.Use == raster.InVolumes && reading.Size.Dims() == 2:
		if complete && c.Unit != "" {
			s.Warn(warnUnusedCalibration)
		}
		return inPixels, nil
	case !complete:
		s.Warn(warnUnusable)
		return inPixels, nil
	}
	warnOfDoubts(s, reading)
	return scale{reading.Steps, c.Unit}, nil
}

func warnOfDoubts(s *schemas.Specimen, reading *masks.Reading) {
	for _, doubt := range reading.Calibration.Doubts {
		s.Warn(doubt)
	}
	if reading.Calibration.DepthAssumed && reading.Size.Dims() == 3 {
		s.Warn(warnDepthAssumed)
	}
}
