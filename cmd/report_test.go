package cmd

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"xrph/internal/store"
	"xrph/internal/store/storetest"
	"xrph/schemas"
)

// A pictureReport is a page, and the content that its script reads.
type pictureReport struct {
	html    string
	Counts  schemas.Counts
	Notes   []schemas.Note
	Caveats []string
	Cards   []pictureCard
}

type pictureCard struct {
	ID, Object, Status, Message, Remark string

	Meta    map[string]string
	Barcode *struct{ Bars [][]any }
	Shape   *struct {
		Path, Image string
		Centre      [2]float64
		Scale       float64
	}
}

// pictureRun returns the output folder of a run.
func pictureRun(t *testing.T, code int, args ...string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "results")
	pictureCommand(t, code, append([]string{"run", "--out", out}, args...)...)
	return out
}

func pictureReportOf(t *testing.T, run string) (report pictureReport) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	pictureCommand(t, exitDone, "report", run, "--out", path)
	report.html = pictureRead(t, path)
	_, content, _ := strings.Cut(report.html, `type="application/json">`)
	content, _, _ = strings.Cut(content, "</script>")
	if err := json.Unmarshal([]byte(content), &report); err != nil {
		t.Fatal(err)
	}
	return report
}

// Each end of each bar must lie at its radius from the centre. A place is rounded to a whole unit
// of the frame.
func TestReportPutsEachBarOnItsShape(t *testing.T) {
	report := pictureReportOf(t, pictureRun(t, exitDone, "../testdata/sample/manifest.csv", "--spacing", "0.5,0.8"))
	if len(report.Cards) != 36 || report.Counts.OK != 36 || len(report.Caveats) != 0 {
		t.Fatalf("%d cards, counts %+v, caveats %q", len(report.Cards), report.Counts, report.Caveats)
	}
	for _, card := range report.Cards {
		if card.Shape == nil || card.Barcode == nil || card.Meta["group"] == "" {
			t.Fatalf("%s is incomplete: %s", card.ID, card.Remark)
		}
		for _, bar := range card.Barcode.Bars {
			for end := range 2 {
				radius, x, y := bar[2+end].(float64), bar[4+2*end].(float64), bar[5+2*end].(float64)
				if got := math.Hypot(x-card.Shape.Centre[0], y-card.Shape.Centre[1]); math.Abs(got-radius*card.Shape.Scale) > 1 {
					t.Fatalf("%s: the bar %v has an end at the radius %v", card.ID, bar, got/card.Shape.Scale)
				}
			}
		}
	}
}

func TestReportRedrawsEveryKindOfObject(t *testing.T) {
	const forms = "../testdata/forms/"
	for name, args := range map[string][]string{
		"labels":     {forms + "labels/grey.png", "--objects", "labels"},
		"components": {forms + "reference.png", "--objects", "components", "--centre", "image"},
		"cleaned":    {forms + "reference.png", "--fill-holes", "--largest", "--filtration", "vertex"},
		"frames":     {forms + "stacks/pages.tif", "--stack", "frames"},
		"volume":     {forms + "stacks/pages.tif", "--stack", "volume"},
	} {
		t.Run(name, func(t *testing.T) {
			report := pictureReportOf(t, pictureRun(t, exitDone, args...))
			var drawn int64
			for _, card := range report.Cards {
				if card.Shape != nil && card.Barcode != nil {
					drawn++
				}
			}
			if drawn == 0 || drawn != report.Counts.OK {
				t.Errorf("%d of %d objects are drawn: %+v", drawn, report.Counts.OK, report.Cards)
			}
		})
	}
}

func TestReportKeepsTheBarcodeOfALostSource(t *testing.T) {
	dir := t.TempDir()
	changed := pictureMask(t, filepath.Join(dir, "changed.pgm"), pictureRing)
	gone := pictureMask(t, filepath.Join(dir, "gone.pgm"), pictureRing)
	pictureMask(t, filepath.Join(dir, "kept.pgm"), pictureRing)
	run := pictureRun(t, exitDone, dir)
	pictureMask(t, changed, strings.Replace(pictureRing, "...", "#..", 1))
	if err := os.Remove(gone); err != nil {
		t.Fatal(err)
	}

	report := pictureReportOf(t, run)
	for i, remark := range []string{"has changed", "cannot be read", ""} {
		card := report.Cards[i]
		if !strings.Contains(card.Remark, remark) || (card.Shape != nil) != (remark == "") || card.Barcode == nil {
			t.Errorf("%s: remark %q, shape %v, barcode %v", card.ID, card.Remark, card.Shape, card.Barcode)
		}
	}
	if len(report.Caveats) != 1 || !strings.Contains(report.Caveats[0], "for 2 of") {
		t.Errorf("the caveats are %q", report.Caveats)
	}
}

func TestReportKeepsIdsAsTextAndListsFailures(t *testing.T) {
	const id = "</script><img src=x onerror=alert(1)>{{script}}"
	dir := t.TempDir()
	pictureSave(t, filepath.Join(dir, "broken.png"), "no image")
	pictureSave(t, filepath.Join(dir, "list.csv"), "id,path,note\n"+id+",broken.png,<!--\n")

	report := pictureReportOf(t, pictureRun(t, exitSomeFailed, filepath.Join(dir, "list.csv"), "../testdata/forms/reference.png"))
	if strings.Contains(report.html, "<img") || strings.Contains(report.html, "<!--") {
		t.Error("a user's text became markup")
	}
	if len(report.Notes) == 0 || report.Notes[0].Specimen != id {
		t.Errorf("the notes are %+v", report.Notes)
	}
	for _, card := range report.Cards {
		if failed := card.Status == schemas.StatusFailed; failed != (card.ID == id) || failed && card.Message == "" {
			t.Errorf("the card is %+v", card)
		}
	}
}

func TestPicturesFromAndToABucket(t *testing.T) {
	bucket := storetest.S3(t, nil)
	at := func(name string) string { return bucket.Join(name).String() }
	if err := store.Write(t.Context(), bucket.Join("leaf.png"), []byte(pictureRead(t, "../testdata/sample/leaves/leaf-01.png"))); err != nil {
		t.Fatal(err)
	}
	pictureCommand(t, exitDone, "compute", at("leaf.png"), "--plot", at("leaf.svg"))
	pictureCommand(t, exitDone, "run", at("leaf.png"), "--out", at("results"))
	pictureCommand(t, exitDone, "report", at("results"), "--out", at("report.html"))
	for name, want := range map[string]string{"leaf.svg": ">leaf.png</text>", "report.html": `"shape":{"path":"M`} {
		if data, _, err := store.Read(t.Context(), bucket.Join(name)); err != nil || !strings.Contains(string(data), want) {
			t.Errorf("%s does not hold %s (error: %v)", name, want, err)
		}
	}
}

func TestReportRefusals(t *testing.T) {
	dir := t.TempDir()
	for _, c := range []struct {
		code int
		says string
		args []string
	}{
		{exitUsage, "needs --out", []string{dir}},
		{exitUsage, "ends in .html", []string{dir, "--out", dir}},
		{exitFailed, "has no run.json", []string{dir, "--out", filepath.Join(dir, "report.html")}},
	} {
		if _, stderr := pictureCommand(t, c.code, append([]string{"report"}, c.args...)...); !strings.Contains(stderr, c.says) {
			t.Errorf("report %v says %q, want %q", c.args, stderr, c.says)
		}
	}
}
