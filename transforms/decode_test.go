package transforms

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"xrph/internal/input/geometry"
	"xrph/pipeline"
	"xrph/schemas"
)

type options = map[string]any

// pgm turns pages of digits and dots, with "/" between them, into a file with those values.
func pgm(pages string) (file []byte) {
	for page := range strings.SplitSeq(pages, "/") {
		rows := strings.Fields(strings.ReplaceAll(page, ".", "0"))
		file = fmt.Appendf(file, "P5 %d %d 255\n", len(rows[0]), len(rows))
		for _, digit := range []byte(strings.Join(rows, "")) {
			file = append(file, digit-'0')
		}
	}
	return file
}

func meaningFile(t *testing.T, name string) []byte {
	t.Helper()
	file, err := os.ReadFile("../testdata/meaning/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// rowsOf applies the usual stages, with those given in their places, and returns the rows of one table.
func rowsOf[Row any](t *testing.T, row schemas.Specimen, file []byte, given ...pipeline.Step) (rows []Row) {
	t.Helper()
	var graph pipeline.Graph
	for _, stage := range strings.Fields("decode fill_holes? min_area? largest? split trace persist reconstruct specimens features sholl?") {
		name, optional := strings.CutSuffix(stage, "?")
		step := pipeline.Step{Stage: name}
		if i := slices.IndexFunc(given, func(s pipeline.Step) bool { return s.Stage == name }); i >= 0 {
			step = given[i]
		} else if optional {
			continue
		}
		if name == "features" || name == "sholl" {
			step.From = "reconstruct"
		}
		graph.Stages = append(graph.Stages, step)
	}
	plan, err := graph.Check()
	if err != nil {
		t.Fatal(err)
	}
	plan.Apply(pipeline.Input{Specimen: row, File: file}, func(_ string, _ int64, value any) {
		some, _ := value.([]Row)
		rows = append(rows, some...)
	})
	return rows
}

func step(stage string, o options) pipeline.Step { return pipeline.Step{Stage: stage, Options: o} }

func specimens(t *testing.T, file []byte, given ...pipeline.Step) []schemas.Specimen {
	t.Helper()
	return rowsOf[schemas.Specimen](t, schemas.Specimen{Specimen: "a"}, file, given...)
}

func TestEachFrameInTimeIsASpecimen(t *testing.T) {
	var got []string
	for _, s := range specimens(t, meaningFile(t, "volumes-in-time.tif")) {
		got = append(got, fmt.Sprint(s.Specimen, " ", *s.Depth, *s.Area))
	}
	if want := []string{"a#0 15 4181", "a#1 15 1994", "a#2 15 1427"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestARowPicksItsLabelAndKeepsItsCentre(t *testing.T) {
	row := schemas.Specimen{Meta: map[string]string{"label_value": "7"}}
	geometry.Geometry{Centre: []float64{4, 1}}.Put(&row)
	got := rowsOf[schemas.Specimen](t, row, pgm("...... .3377. ....7."))
	if len(got) != 1 || *got[0].Area != 3 || *got[0].CentreX != 4 || got[0].Message != "" {
		t.Errorf("got %+v", got)
	}
}
