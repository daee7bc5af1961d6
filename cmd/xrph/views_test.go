package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"xrph/schemas"
)

const viewsLetter = `
	...........
	.11111111..
	.11111111..
	.11........
	.11111.....
	.11111.....
	.11........
	.11........
	.11........
	...........
	...........`

// viewsPosed flips a square picture top to bottom if asked, and then turns it clockwise.
func viewsPosed(picture string, mirrored bool, quarters int) string {
	rows := strings.Fields(picture)
	if mirrored {
		slices.Reverse(rows)
	}
	for range quarters {
		turned := make([]string, len(rows))
		for _, row := range slices.Backward(rows) {
			for x := range row {
				turned[x] += row[x : x+1]
			}
		}
		rows = turned
	}
	return strings.Join(rows, "\n")
}

func TestATurnedCopyIsFoundWithItsAngle(t *testing.T) {
	dir := t.TempDir()
	write(t, dir+"/new/f.pgm", pgm(viewsLetter))
	for i := range 8 {
		write(t, fmt.Sprintf("%s/known/%v-%d.pgm", dir, i >= 4, 90*(i%4)), pgm(viewsPosed(viewsLetter, i >= 4, i%4)))
	}
	write(t, dir+"/known/dot.pgm", pgm("... .1. ..."))
	for _, set := range []string{"new", "known"} {
		xrph(t, 0, "run", dir+"/"+set, "--out", dir+"/run-"+set, "--signature", "--ring", "12", "--directions", "8")
	}
	copies := func(flags ...string) (found []schemas.Neighbour) {
		xrph(t, 0, append([]string{"compare", dir + "/run-new", "--against", dir + "/run-known", "--out", dir + "/out", "--neighbours", "0"}, flags...)...)
		return slices.DeleteFunc(neighboursIn(t, dir+"/out"), func(n schemas.Neighbour) bool { return n.Distance > 1e-5 })
	}
	if found := copies("--by", "signature"); len(found) != 8 || found[0].Angle != nil || found[0].Mirrored != nil {
		t.Errorf("by signature, the copies are %+v", found)
	}
	for _, by := range []string{"views", "ring", "heights"} {
		for align, want := range map[string]int{"none": 1, "turn": 4, "mirror": 8} {
			found := copies("--by", by, "--align", align)
			if len(found) != want {
				t.Errorf("--by %s --align %s finds %d copies, want %d", by, align, len(found), want)
			}
			for _, n := range found {
				if pose := fmt.Sprintf("%v-%v.pgm", *n.Mirrored, *n.Angle); pose != n.Neighbour {
					t.Errorf("--by %s --align %s takes %s for %s", by, align, n.Neighbour, pose)
				}
			}
		}
	}
	contains(t, string(must(os.ReadFile(dir+"/out/compare.json"))), `"against": `, `"run_digest": `, `"against_digest": `)
}

func TestViewsOfVolumesAndWhatCannotBeCompared(t *testing.T) {
	dir := t.TempDir()
	page := func(quarters int) string {
		return "P5 11 11 255\n" + strings.NewReplacer(".", "\x00", "1", "\xff", "\n", "").Replace(viewsPosed(viewsLetter, false, quarters))
	}
	write(t, dir+"/in/a.pgm", page(0)+page(0))
	write(t, dir+"/in/b.pgm", page(0)+page(1))
	solid, flat := dir+"/solid", dir+"/flat"
	xrph(t, 0, "run", dir+"/in", "--out", solid, "--stack", "volume", "--signature", "--ring", "5", "--directions", "5")
	xrph(t, 0, "run", dir+"/in", "--out", flat, "--stack", "frames", "--signature", "--ring", "5")
	if row := table[schemas.Signature](t, solid, "signatures")[0]; len(row.Signature) != 910 || len(row.Views) != 0 {
		t.Errorf("a volume has %d numbers, and %d of views", len(row.Signature), len(row.Views))
	}
	for _, by := range []string{"signature", "ring", "heights"} {
		xrph(t, 0, "compare", solid, "--out", solid, "--by", by)
		if rows := neighboursIn(t, solid); len(rows) != 2 || !(rows[0].Distance > 0) || rows[0].Distance != rows[1].Distance || rows[0].Angle != nil {
			t.Errorf("--by %s: %+v", by, rows)
		}
	}
	xrph(t, 0, "run", sampleLeaf, "--out", dir+"/wide", "--ring", "5", "--ring-reach", "3")
	for want, args := range map[string][]string{
		"--by signature":          {solid, "--by", "views"},
		"2D only":                 {solid, "--by", "ring", "--align", "turn"},
		"a run each":              {solid, "--by", "signature", "--against", flat},
		"--directions":            {flat, "--by", "heights"},
		"--ring 5 --ring-reach 3": {flat, "--by", "ring", "--against", dir + "/wide"},
	} {
		_, stderr := xrph(t, 1, append([]string{"compare", "--out", solid}, args...)...)
		contains(t, stderr, want)
	}
	if len(neighboursIn(t, solid)) != 2 {
		t.Error("a refusal cost the earlier comparison its rows")
	}
	for _, flags := range []string{"--ring 0", "--directions -1", "--ring-reach 2", "--ring 4 --ring-reach 0"} {
		xrph(t, 2, append([]string{"run", sampleLeaf, "--out", dir + "/none"}, strings.Fields(flags)...)...)
	}
}

func TestComputePrintsAndDrawsViews(t *testing.T) {
	picture := filepath.Join(t.TempDir(), "views.svg")
	stdout, _ := xrph(t, 0, "compute", sampleLeaf, "--ring", "16", "--directions", "4", "--signature", "--format", "json", "--plot", picture)
	var got struct {
		Ring, Heights []schemas.View
		Signatures    []schemas.Signature
	}
	if err := json.Unmarshal([]byte(stdout), &got); err != nil {
		t.Fatal(err)
	}
	if got.Ring[len(got.Ring)-1].View != 15 || got.Heights[len(got.Heights)-1].View != 3 || len(got.Signatures[0].Signature) != 460 {
		t.Error("the JSON lacks some views")
	}
	svg := string(must(os.ReadFile(picture)))
	contains(t, svg, "from a ring of 16 centres", "by height in 4 directions", `class="ribbons"`, "270°")
	if strings.Count(svg, `class="panel"`) != 3 || strings.Contains(svg, "NaN") {
		t.Errorf("the figure is not three sound panels:\n%.3000s", svg)
	}
}

func viewsCSV(t *testing.T, name string) [][]string {
	return must(csv.NewReader(strings.NewReader(string(must(os.ReadFile(realData(t, "data/xpht/"+name)))))).ReadAll())[1:]
}

// xpht saved only intervals over its cut-off, and its distances leave out short essential ones.
func TestHeightsAndDistancesAreThoseOfXpht(t *testing.T) {
	const cutOff = 0.7072
	out := t.TempDir()
	xrph(t, 0, "run", realData(t, "data/xpht/letters.csv"), "--out", out, "--directions", "32", "--tolerance", fmt.Sprint(cutOff))
	ours := map[string][]schemas.Height{}
	for _, h := range table[schemas.Height](t, out, "heights") {
		if h.Lifetime > cutOff {
			ours[h.Specimen] = append(ours[h.Specimen], h)
		}
	}
	saved := viewsCSV(t, "heights.csv")
	for _, row := range saved {
		birth, death := must(strconv.ParseFloat(row[3], 64)), must(strconv.ParseFloat(row[4], 64))
		i := slices.IndexFunc(ours[row[0]], func(h schemas.Height) bool {
			return math.Abs(h.Birth-birth) <= 1e-6 && math.Abs(h.Death-death) <= 1e-6 &&
				fmt.Sprint(h.View) == row[1] && fmt.Sprint(h.Class[:3], h.Degree) == row[2]
		})
		if i < 0 {
			t.Fatalf("%v is missing", row)
		}
		ours[row[0]] = slices.Delete(ours[row[0]], i, i+1)
	}
	for _, row := range saved {
		if extra := ours[row[0]]; len(extra) > 0 {
			t.Fatalf("%d intervals are not xpht's, such as %+v", len(extra), extra[0])
		}
	}

	xrph(t, 0, "compare", out, "--out", out, "--by", "heights", "--align", "none", "--neighbours", "0")
	distances := map[[2]string]float64{}
	for _, n := range neighboursIn(t, out) {
		distances[[2]string{n.Specimen, n.Neighbour}] = n.Distance
	}
	pairs, worst := viewsCSV(t, "distances.csv"), 0.0
	for _, row := range pairs {
		worst = max(worst, math.Abs(distances[[2]string(row)]-must(strconv.ParseFloat(row[2], 64))))
	}
	if t.Logf("%d intervals; %d distances, off by up to %.4f", len(saved), len(pairs), worst); len(pairs) != 4465 || worst > 0.03 {
		t.Error("want 4465 distances within 0.03")
	}
}

func TestSignaturesRecogniseMPEG7(t *testing.T) {
	out := t.TempDir()
	xrph(t, 0, "run", realData(t, "data/mpeg7"), "--out", out, "--signature")
	class := func(name string) string { return strings.ToLower(name[:strings.LastIndex(name, "-")]) }
	for by, want := range map[string]int{"signature": 1325, "views": 1362} {
		xrph(t, 0, "compare", out, "--out", out, "--by", by, "--neighbours", "1")
		recognised := 0
		for _, n := range neighboursIn(t, out) {
			if class(n.Specimen) == class(n.Neighbour) {
				recognised++
			}
		}
		if recognised < want {
			t.Errorf("--by %s recognises %d, want %d", by, recognised, want)
		}
	}
}
