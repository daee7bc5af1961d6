package transforms

import (
	"math"
	"testing"

	"xrph/schemas"
)

func TestFeaturesOfAVolume(t *testing.T) {
	f := rowsOf[schemas.Features](t, schemas.Specimen{}, cross, step("decode", options{"stack": "volume"}))[0]
	if f.Ess0Count != 1 || f.Ess1Count != 0 || f.EnclosingRadius != 2.5 || f.ShollMaxCrossings == nil || *f.ShollMaxCrossings < 6 {
		t.Errorf("got %+v", f)
	}
}

// Lifetimes of 1, 1 and 2 have shares of ¼, ¼ and ½, whose entropy is 1.5 ln 2.
func TestLifetimes(t *testing.T) {
	var s lifetimes
	for _, l := range []float64{1, 0, 2, 1} {
		s.add(l)
	}
	if count, total, greatest, entropy := s.summary(); count != 4 || total != 4 || greatest != 2 || math.Abs(entropy-1.5*math.Ln2) > 1e-12 {
		t.Errorf("got %v, %v, %v, %v", count, total, greatest, entropy)
	}
}
