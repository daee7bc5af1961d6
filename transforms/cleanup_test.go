package transforms

import (
	"testing"

	"xrph/pipeline"
)

// A ring of 8 pixels about a hole of 1, and a speck.
func TestCleanUps(t *testing.T) {
	file := pgm("....... .111... .1.1.1. .111... .......")
	for want, stage := range map[int64]pipeline.Step{10: step("fill_holes", nil), 9: step("min_area", options{"pixels": 1}), 8: step("largest", nil)} {
		if got := *specimens(t, file, stage)[0].Area; got != want {
			t.Errorf("%s leaves %d pixels, want %d", stage.Stage, got, want)
		}
	}
	if got := specimens(t, file, step("min_area", options{"pixels": 9}))[0]; got.Status != "empty" {
		t.Errorf("with no component left: %+v", got)
	}
}

func TestCleanUpsKeepNames(t *testing.T) {
	rows := specimens(t, meaningFile(t, "overlap.seg.nrrd"),
		step("decode", options{"labels": true}), step("largest", nil), step("split", options{"objects": "labels"}))
	if len(rows) != 2 || *rows[0].ObjectName != "liver" || *rows[1].ObjectName != "lesion" || rows[1].Object != 2 {
		t.Errorf("got %+v", rows)
	}
}
