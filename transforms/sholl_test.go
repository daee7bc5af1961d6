package transforms

import (
	"fmt"
	"strings"
	"testing"

	"xrph/schemas"
)

// cross has six arms of two voxels about its middle, so they end 2.5 from it.
var cross = pgm("..... ..... ..1.. ..... ...../..... ..... ..1.. ..... ...../..1.. ..1.. 11111 ..1.. ..1../" +
	"..... ..... ..1.. ..... ...../..... ..... ..1.. ..... .....")

// The first sphere lies within the hub, and the others meet each arm.
func TestShollOfAVolume(t *testing.T) {
	var got []int32
	for _, row := range rowsOf[schemas.Sholl](t, schemas.Specimen{}, cross, step("decode", options{"stack": "volume"}), step("sholl", options{"step": 0.7})) {
		got = append(got, row.Crossings)
	}
	if fmt.Sprint(got) != "[1 6 6]" {
		t.Errorf("got %v", got)
	}
}

func TestShollRefusals(t *testing.T) {
	dot := pgm("... .1. ...")
	if got := specimens(t, dot, step("sholl", options{"step": 1e-9}))[0].Message; !strings.Contains(got, "raise --sholl") {
		t.Errorf("a tiny step: %q", got)
	}
	if got := specimens(t, dot, step("sholl", nil), step("persist", options{"filtration": "vertex"}))[0].Message; !strings.Contains(got, "exact filtration") {
		t.Errorf("the vertex filtration: %q", got)
	}
}
