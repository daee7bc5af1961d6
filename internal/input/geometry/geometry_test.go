package geometry

import (
	"reflect"
	"testing"

	"xrph/schemas"
	"xrph/xrphcore"
)

func TestAGeometryComesBackFromItsRow(t *testing.T) {
	var row schemas.Specimen
	for _, g := range []Geometry{{[]float64{0, 0, 0}, []float64{1, 2, 3}}, {[]float64{4, 5}, nil}, {}} {
		if g.Put(&row); !reflect.DeepEqual(Of(&row), g) {
			t.Errorf("%v came back as %v", g, Of(&row))
		}
	}
}

func TestAnUnknownSideIsOne(t *testing.T) {
	if got := (Geometry{Spacing: []float64{2, 3}}).Radial(); got != (xrphcore.Radial{Spacing: xrphcore.Spacing{X: 2, Y: 3, Z: 1}}) {
		t.Errorf("got %+v", got)
	}
}
