package main

import (
	"math"
	"path/filepath"
	"testing"

	"xrph/schemas"
)

// The stored run is of two generated leaves. Its counts and its distance are as DuckDB reads them.
func TestFormatVersion1StillOpens(t *testing.T) {
	const stored = "../../testdata/format-1"
	o := outputOf(t, stored)
	got := [...]int{len(o.Intervals), len(o.Features), len(table[schemas.Boundary](t, stored, "boundary")), len(table[schemas.Sholl](t, stored, "sholl"))}
	if want := [...]int{17, 2, 30, 9}; got != want || o.Specimens[1].Meta["group"] != "y" {
		t.Errorf("the tables have %v rows, want %v; the specimens are %+v", got, want, o.Specimens)
	}
	out := t.TempDir()
	xrph(t, 0, "compare", stored, "--out", out)
	for _, folder := range []string{stored, out} {
		if n := neighboursIn(t, folder)[0]; n.Neighbour != "b" || math.Abs(n.Distance-55.519257207629735) > 1e-9 {
			t.Errorf("%s has the neighbour %+v", folder, n)
		}
	}
	_, stderr := xrph(t, 0, "report", stored, "--out", filepath.Join(out, "report.html"))
	contains(t, stderr, "2 of 2 specimens")
}

func TestANewerFormatIsRefused(t *testing.T) {
	out := t.TempDir()
	write(t, out+"/run.json", `{"format_version": 999}`)
	for _, args := range [][]string{{"compare", out, "--out", out}, {"run", sampleLeaf, "--out", out, "--overwrite"}} {
		_, stderr := xrph(t, 1, args...)
		contains(t, stderr, "use a newer xrph")
	}
}
