package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"xrph/internal/input/masks"
	"xrph/schemas"
)

func readCSV(path string) [][]string {
	return must(csv.NewReader(strings.NewReader(string(must(os.ReadFile(path))))).ReadAll())[1:]
}

func number(text string) float64 { return must(strconv.ParseFloat(text, 64)) }

// Golden files are compared as multisets within 1e-6. An Ord or Rel interval under 1e-5 needs no partner.
func TestGoldenRealMasks(t *testing.T) {
	files := must(filepath.Glob(realData(t, "golden/real/*/*.csv")))
	if len(files) == 0 {
		t.Fatal("there are no golden files")
	}
	for _, file := range files {
		name := strings.TrimSuffix(must(filepath.Rel(realData(t, "golden/real"), file)), ".csv")
		filtration := filepath.Ext(name)
		got := run(t, "", realData(t, "data/"+strings.TrimSuffix(name, filtration)), "--filtration", filtration[1:]).Intervals
		for _, want := range readCSV(file) {
			birth, death := number(want[2]), number(want[3])
			if i := slices.IndexFunc(got, func(r schemas.Interval) bool {
				return math.Abs(r.Birth-birth) <= 1e-6 && math.Abs(r.Death-death) <= 1e-6 && r.Class == want[0] && fmt.Sprint(r.Degree) == want[1]
			}); i >= 0 {
				got = slices.Delete(got, i, i+1)
			} else if want[0][0] == 'E' || math.Abs(birth-death) >= 1e-5 {
				t.Errorf("%s: %v is missing", name, want)
			}
		}
		for _, r := range got {
			if r.Class[0] == 'E' || r.Lifetime >= 1e-5 {
				t.Errorf("%s: %+v is extra", name, r)
			}
		}
	}
}

func TestRealReadings(t *testing.T) {
	for _, s := range run(t, "", realData(t, "data/readings.csv")).Specimens {
		for column, got := range map[string]float64{
			"area": float64(*s.Area), "components": float64(*s.Components), "holes": float64(*s.Holes),
			"centroid_x": *s.CentreX, "centroid_y": *s.CentreY,
		} {
			if math.Abs(got-number(s.Meta[column])) > 1e-6 {
				t.Errorf("%s: %s is %v, want %s", s.Specimen, column, got, s.Meta[column])
			}
		}
	}
}

func TestRealSetsAreAllOK(t *testing.T) {
	for set, want := range map[string]int64{"mpeg7": 1400, "drive": 60, "hrf": 12} {
		if got := run(t, "", realData(t, "data/"+set)).Counts; got.OK != want || got.Specimens != want {
			t.Errorf("%s: %+v", set, got)
		}
	}
}

func TestEveryFormGivesTheReferenceIntervals(t *testing.T) {
	forms := slices.DeleteFunc(must(filepath.Glob("../../testdata/forms/*.*")), func(path string) bool { return filepath.Ext(path) == ".py" })
	bySpecimen := map[string][]schemas.Interval{}
	for _, r := range run(t, "", forms...).Intervals {
		name := filepath.Base(r.Specimen)
		r.Specimen = ""
		bySpecimen[name] = append(bySpecimen[name], r)
	}
	for _, form := range forms {
		if got := bySpecimen[filepath.Base(form)]; len(got) == 0 || !slices.Equal(got, bySpecimen["reference.png"]) {
			t.Errorf("%s differs", form)
		}
	}
}

func TestEachRealLabelEqualsThatLabelAlone(t *testing.T) {
	path, dir := realData(t, "data/labels-dsb2018/mask2d.tif"), t.TempDir()
	options := masks.Defaults()
	options.Labels = true
	reading := must(must(masks.Open(must(os.ReadFile(path)), options)).Read(0))
	for _, label := range reading.Labels {
		pixels := make([]byte, reading.Size.Width*reading.Size.Height)
		for _, r := range label.Runs {
			for x := r.X0; x < r.X1; x++ {
				pixels[int(r.Y)*reading.Size.Width+int(x)] = 255
			}
		}
		write(t, fmt.Sprintf("%s/%03d.pgm", dir, label.Value), fmt.Sprintf("P5 %d %d 255\n%s", reading.Size.Width, reading.Size.Height, pixels))
	}
	together, alone := run(t, "", path, "--objects", "labels"), run(t, "", dir).Intervals
	for i, r := range together.Intervals {
		together.Intervals[i].Specimen, together.Intervals[i].Object = fmt.Sprintf("%03d.pgm", r.Object), 0
	}
	if together.Counts.OK != 125 || !slices.Equal(together.Intervals, alone) {
		t.Errorf("%+v, against %d intervals alone", together.Counts, len(alone))
	}
}

func TestRealFramesAreNumberedFromZero(t *testing.T) {
	stack := realData(t, "data/stacks")
	_, stderr := xrph(t, 3, "run", stack, "--out", t.TempDir())
	contains(t, stderr, "--stack")
	if s := run(t, "", stack, "--stack", "frames").Specimens; s[0].Specimen != "Fluo_Hela_02_ERR_SEG.tif#0" || s[1].Specimen != "Fluo_Hela_02_ERR_SEG.tif#1" {
		t.Errorf("the first ids are %s and %s", s[0].Specimen, s[1].Specimen)
	}
}

func TestRealVolumes(t *testing.T) {
	for name, want := range map[string][3]int64{
		"aorta.nii.gz": {1, 9, 5}, "colon.nii.gz": {2, 1, 0}, "vertebrae_L1.nii.gz": {1, 1, 0},
		"testvol.npy": {1, 11, 0}, "bone_lhdl_gt63.tif": {403, 349, 23},
	} {
		o := run(t, "", realData(t, "data/volumes/"+name), "--stack", "volume")
		s, f := o.Specimens[0], o.Features[0]
		if [3]int64{*s.Components, *s.Holes, *s.Cavities} != want || [3]int64{f.Ess0Count, f.Ess1Count, f.Ess2Count} != want || o.Intervals[0].BirthZ == nil {
			t.Errorf("%s has the features %+v, want the Betti numbers %v", name, f, want)
		}
	}
	if got := run(t, "", realData(t, "data/volumes/carpal.nii.gz")).Counts; got.Empty != 1 {
		t.Errorf("carpal: %+v", got)
	}
	organs := t.TempDir()
	got := run(t, organs, realData(t, "data/volumes/example_seg.nii.gz"), "--objects", "labels").Counts
	xrph(t, 0, "compare", organs, "--out", organs, "--neighbours", "1", "--tolerance", "3")
	if got.OK < 2 || got.OK != got.Specimens || int64(len(neighboursIn(t, organs))) != got.OK {
		t.Errorf("example_seg: %+v", got)
	}
}

func TestARealCalibrationIsUsedOnRequest(t *testing.T) {
	o := run(t, "", realData(t, "data/neurons/ddaC.tif"), "--unit", "um")
	if got := o.Features[0].EnclosingRadius; math.Abs(got-365.15) > 0.005 || *o.Specimens[0].Unit != "um" || o.Specimens[0].Message != "" {
		t.Errorf("a radius of %v in %+v", got, o.Specimens[0])
	}
}

func TestRealSegmentsHaveTheirNames(t *testing.T) {
	rows := run(t, "", realData(t, "data/sources/SegmentationOverlapping.seg.nrrd"), "--objects", "labels").Specimens
	wantColumn(t, rows, []string{
		"ribs", "cervical vertebral column", "thoracic vertebral column", "lumbar vertebral column",
		"right lung", "left lung", "tissue", "overlapping sphere",
	}, func(s schemas.Specimen) *string { return s.ObjectName })
}
