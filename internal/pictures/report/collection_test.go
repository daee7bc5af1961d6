package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"xrph/internal/runfolder"
	"xrph/schemas"
)

func signed(signatures ...[]float32) (objects []*object) {
	for _, signature := range signatures {
		objects = append(objects, &object{signature: signature})
	}
	return objects
}

// The cross has arms of 2 along the third axis and of 1 along the first: variances of 8 to 2.
func TestMapTakesTheCommonestKindOfSignature(t *testing.T) {
	objects := signed(nil, []float32{1, 1}, []float32{5, 5, 7}, []float32{5, 5, 3}, []float32{6, 5, 5}, []float32{4, 5, 5})
	c, err := collectionOf(t.Context(), &runfolder.Folder{}, objects)
	if err != nil || len(c.Points) != 4 {
		t.Fatalf("got %+v and the error %v, want 4 points", c, err)
	}
	if p := c.Points[0]; p.Card != 2 || p.X != 2 || p.Y != 0 || math.Abs(c.Variance[0]-0.8)+math.Abs(c.Variance[1]-0.2) > 1e-12 {
		t.Errorf("the first point is %+v, and the variance %v", p, c.Variance)
	}
}

func TestEqualShapesStillGiveAPage(t *testing.T) {
	same := []float32{0.1, 0.2, 0.3}
	c, err := collectionOf(t.Context(), &runfolder.Folder{}, signed(same, same, same))
	if err != nil || c.Variance != [2]float64{} {
		t.Fatalf("got %+v and the error %v, want no variance", c, err)
	}
	if _, err := render(content{Collection: c}); err != nil {
		t.Error(err)
	}
	if c, _ := collectionOf(t.Context(), &runfolder.Folder{}, signed(same, same)); c != nil {
		t.Error("two points got a map")
	}
}

func TestMeanShollCountsZeroBeyondAnObjectsReach(t *testing.T) {
	m := meanOf([]sampledSholl{{1, []int32{9, 4, 9}}, {2, []int32{2, 6}}, {}})
	if m.Step != 2 || !slices.Equal(m.Mean, []float64{2, 2, 0}) || m.Deviation[0] != 2 {
		t.Errorf("got %+v, want the means 2, 2 and 0 at steps of 2, and first a deviation of 2", m)
	}
}

func TestShollProfilesNeedOneUnitAndTheExactFiltration(t *testing.T) {
	objects := []*object{{}, {row: schemas.Specimen{Unit: new("mm")}}}
	for filtration, want := range map[string]string{"exact": "several units", "vertex": "exact filtration"} {
		graph := `{"stages": [{"stage": "persist", "options": {"filtration": "` + filtration + `"}}]}`
		run := &runfolder.Folder{Run: schemas.Run{Tables: []string{"intervals"}, Graph: []byte(graph)}}
		if _, whyNot := shollUnit(run, objects); !strings.Contains(whyNot, want) {
			t.Errorf("%s: got %q, want %q", filtration, whyNot, want)
		}
	}
}
