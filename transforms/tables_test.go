package transforms

import "testing"

// The rod's one curve or surface has an Ess0 out to the far tip, and its mirror image.
func TestBoundaryRowsHaveAZInVolumesOnly(t *testing.T) {
	for depth := range 2 {
		row, rod := rodInView(t, 7, depth)
		signed, err := persist(&row, persistOptions{"exact"}, rod)
		if err != nil {
			t.Fatal(err)
		}
		rows, err := boundaryRows(row, toleranceOptions{100}, signed)
		if err != nil || len(rows) != 2 {
			t.Fatal(rows, err)
		}
		if r := rows[0]; r.Death != 13 || r.DeathX != 6.5 || (r.DeathZ != nil) != (depth > 0) || rows[1].Birth != 13 {
			t.Errorf("depth %d: %+v", depth, rows)
		}
	}
}
