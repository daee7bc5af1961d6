package pipeline

import (
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"xrph/schemas"
)

type sizeOptions struct {
	Scale int `yaml:"scale" doc:"a factor"`
}

type sizeRow struct {
	Size *int64 `parquet:"size"`
}

// These stages make an object of each word in a file. Some words make them misbehave.
func init() {
	FanOut[struct{}, File, string]{
		Name: "words",
		Run: func(s *schemas.Specimen, _ struct{}, file File, emit func(schemas.Specimen, string, error)) error {
			for i, word := range strings.Fields(string(file)) {
				s.Object = int64(i + 1)
				emit(*s, word, nil)
			}
			return nil
		},
	}.Register()
	Stage[struct{}, string, string]{
		Name: "echo",
		Run: func(s *schemas.Specimen, _ struct{}, word string) (string, error) {
			switch word {
			case "panic":
				panic("as asked")
			case "nothing":
				return "", ErrEmpty
			case "odd":
				s.Warn("an odd word")
			}
			return word, nil
		},
	}.Register()
	Table[struct{}, string, schemas.Specimen]{
		Name: "specimens",
		Run: func(s schemas.Specimen, _ struct{}, _ string) ([]schemas.Specimen, error) {
			return []schemas.Specimen{s}, nil
		},
	}.Register()
	Table[sizeOptions, string, sizeRow]{
		Name: "sizes", Doc: "Counts letters.", Defaults: sizeOptions{Scale: 1},
		Check: func(o sizeOptions) error {
			if o.Scale < 0 {
				return errors.New("scale is negative")
			}
			return nil
		},
		Run: func(_ schemas.Specimen, o sizeOptions, word string) ([]sizeRow, error) {
			if word == "refuse" {
				return nil, errors.New("refused")
			}
			return []sizeRow{{new(int64(o.Scale * len(word)))}}, nil
		},
	}.Register()
}

func TestMain(m *testing.M) {
	flag.Parse()
	beam.Init()
	slog.SetDefault(slog.New(slog.DiscardHandler))
	os.Exit(m.Run())
}

func check(steps string) (*Plan, error) {
	graph, err := ParseGraph([]byte("stages: [" + steps + "]"))
	if err != nil {
		return nil, err
	}
	return graph.Check()
}

const forked = "{stage: words}, {stage: echo}, {stage: specimens}, {stage: sizes, from: words, options: {scale: 2}}"

func TestBadGraphsAreRefusedByName(t *testing.T) {
	const start = "{stage: words}, {stage: specimens}, "
	for steps, want := range map[string]string{
		"":                                   "no specimens table",
		"{stage: wrods}":                     `no stage "wrods"; the stages are echo, sizes,`,
		"{stage: words, form: x}":            "field form not found",
		"{stage: echo}":                      "echo takes string, but manifest gives pipeline.File",
		start + "{stage: sizes}":             "specimens, but that is a table",
		start + "{stage: specimens}":         `"specimens" is used twice`,
		start + "{stage: sizes, from: x}":    `reads from "x", which is not in the graph`,
		start + "{stage: sizes, name: x}":    "cannot be renamed",
		start + "{stage: echo, from: words}": "nothing reads from stage echo",
		start + "{stage: echo, name: a, from: b}, {stage: echo, name: b}": "cycle: a <- b <- a",
		start + "{stage: sizes, options: {scael: 2}}":                     `stage sizes: there is no option "scael"`,
		start + "{stage: sizes, options: {scale: big}}":                   `scale is "big", but must be of type int`,
		start + "{stage: sizes, options: {scale: 1.5}}":                   "scale is 1.5, but must be of type int",
		start + "{stage: sizes, options: {scale: -1}}":                    "stage sizes: scale is negative",
	} {
		if _, err := check(steps); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("[%s]: got %v, want %s", steps, err, want)
		}
	}
}

func TestTheSpeltOutGraphIsAFixedPoint(t *testing.T) {
	plan, err := check("{stage: words}, {stage: specimens}, {stage: sizes, from: words}")
	if err != nil {
		t.Fatal(err)
	}
	spelt := plan.Graph()
	if got := spelt.Stages[2].Options["scale"]; got != 1 || spelt.Stages[0].From != "manifest" {
		t.Errorf("the defaults are missing from %+v", spelt)
	}
	if again, err := spelt.Check(); err != nil || !reflect.DeepEqual(again.Graph(), spelt) {
		t.Errorf("%+v changes when checked again: %v", spelt, err)
	}
}

func TestAFaultInAnyBranchLeavesOneRowAndTheRestGoesOn(t *testing.T) {
	plan, err := check(forked)
	if err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string][]string{
		"": {"0 empty no foreground"},
		"panic odd refuse nothing fine": {
			"1 failed a.txt: stage echo panicked, which is a bug in that stage: as asked",
			"2 ok an odd word", "2 size 6",
			"3 failed a.txt: refused",
			"4 empty no foreground",
			"5 ok ", "5 size 8",
		},
	} {
		var got []string
		plan.Apply(Input{Specimen: schemas.Specimen{Source: "a.txt"}, File: File(file)}, func(_ string, object int64, value any) {
			switch rows := value.(type) {
			case []schemas.Specimen:
				got = append(got, fmt.Sprint(object, " ", rows[0].Status, " ", rows[0].Message))
			case []sizeRow:
				got = append(got, fmt.Sprint(object, " size ", *rows[0].Size))
			}
		})
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %q, want %q", file, got, want)
		}
	}
}

func TestDescribeListsTypesAndOptions(t *testing.T) {
	var text strings.Builder
	want := "sizes: string -> table sizes\n    Counts letters.\n    - scale: 1  a factor\n"
	if err := Describe(&text); err != nil || !strings.Contains(text.String(), want) {
		t.Errorf("got %v\n%s", err, &text)
	}
}
