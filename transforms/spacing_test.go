package transforms

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"xrph/internal/input/geometry"
	"xrph/schemas"
)

func TestSpacingAndUnit(t *testing.T) {
	// The balls' voxels are 0.5 by 0.5 by 2, and the ImageJ ring's pixels 0.25 um.
	for _, c := range []struct {
		file                string
		row                 []float64
		spacing, unit, want string
	}{
		{"ball-imagej.tif", nil, "", "", "[0.5 0.5 2] um "},
		{"ball-imagej.tif", nil, "", "nm", "[500 500 2000] nm "},
		{"ball-imagej.tif", nil, "3", "", "[3 3 3] null "},
		{"ball-imagej.tif", nil, "1,1,3", "µm", "[1 1 3] um "},
		{"ball-imagej.tif", []float64{0.3, 0.3}, "", "", "[0.3 0.3 2] um "},
		{"ball-imagej.tif", []float64{300, 300}, "", "nm", "[300 300 2000] nm "},
		{"ball-imagej.tif", []float64{0.3, 0.3}, "1,1,5", "", "[0.3 0.3 5] null "},
		{"ball-imagej.tif", []float64{1, 2, 3}, "4", "", "[1 2 3] null "},
		{"porous20.tif", []float64{0.3, 0.3}, "", "", "[0.3 0.3 0.3] null " + warnCubes},
		{"porous20.tif", []float64{1, 2}, "", "", "has no z"},
		{"porous20.tif", nil, "", "", "[1 1 1] px "},
		{"porous20.tif", nil, "", "mm", "add --spacing in that unit"},
		{"tilted.nrrd", nil, "", "mm", "but no unit"},
		{"ring-imagej.tif", nil, "", "", "[1 1] px " + warnUnusedCalibration},
		{"ring-imagej.tif", nil, "2", "", "[2 2] null "},
		{"ring-72dpi.tif", nil, "", "cm", "72 or 96 dots per inch"},
	} {
		var row schemas.Specimen
		geometry.Geometry{Spacing: c.row}.Put(&row)
		s := rowsOf[schemas.Specimen](t, row, meaningFile(t, c.file), step("decode", options{"spacing": c.spacing, "unit": c.unit}))[0]
		got := fmt.Sprint(geometry.Of(&s).Spacing, " ", *cmp.Or(s.Unit, new("null")), " ", s.Message)
		if got != c.want && (c.want[0] == '[' || !strings.Contains(got, c.want)) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
