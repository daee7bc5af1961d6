package transforms

import "testing"

func TestPersistTakesTheRowsGeometryAndTheFiltration(t *testing.T) {
	row, rod := rodInView(t, 7, 0)
	signed, err := persist(&row, persistOptions{"exact"}, rod)
	if err != nil || signed.Radial().Spacing.X != 2 || signed.Radial().Vertex {
		t.Errorf("%+v: %v", signed, err)
	}
	if _, err := persist(&row, persistOptions{"vertex"}, rod); err == nil {
		t.Error("the vertex filtration took oblong pixels")
	}
}
