package transforms

import "testing"

func TestReconstructCountsWhatTheToleranceLeaves(t *testing.T) {
	row, rod := rodInView(t, 7, 0)
	signed, err := persist(&row, persistOptions{"exact"}, rod)
	if err != nil {
		t.Fatal(err)
	}
	barcode, err := reconstruct(&row, toleranceOptions{100}, signed)
	if err != nil || len(barcode.Intervals) != 1 || *row.Intervals != 1 || *row.Components != 1 || *row.Holes != 0 || !*row.CentreInside {
		t.Errorf("%+v, %+v: %v", barcode, row, err)
	}
}
