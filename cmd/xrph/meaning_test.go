package main

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"xrph/internal/input/geometry"
	"xrph/schemas"
)

// A meaning is a line of testdata/meaning/*.jsonl, whose README explains the keys.
type meaning struct {
	Args          []string
	Areas         []int64
	Names         []string
	TouchesBorder []bool `json:"touches_border"`
	Spacing       []float64
	Unit          string
	Components    *int64
	Warns         *bool
	Says, Refusal string
}

func TestMeanings(t *testing.T) {
	const folder = "../../testdata/meaning"
	for _, file := range must(filepath.Glob(folder + "/*.jsonl")) {
		for line := range bytes.Lines(must(os.ReadFile(file))) {
			var m meaning
			decoder := json.NewDecoder(bytes.NewReader(line))
			decoder.DisallowUnknownFields()
			if err := decoder.Decode(&m); err != nil {
				t.Fatal(err)
			}
			t.Run(strings.Join(m.Args, " "), func(t *testing.T) { m.check(t, folder) })
		}
	}
}

func (m meaning) check(t *testing.T, folder string) {
	out := t.TempDir()
	c := command(nil, append([]string{"run", "--out", out}, m.Args...)...)
	c.Path, c.Dir = must(os.Executable()), folder
	said, err := c.CombinedOutput()
	contains(t, string(said), m.Says, m.Refusal)
	if (m.Refusal != "") != (err != nil) && m.Says == "" {
		t.Fatalf("%v:\n%s", err, said)
	}
	if err != nil {
		return
	}
	rows := outputOf(t, out).Specimens
	wantColumn(t, rows, m.Areas, func(s schemas.Specimen) *int64 { return s.Area })
	wantColumn(t, rows, m.Names, func(s schemas.Specimen) *string { return s.ObjectName })
	wantColumn(t, rows, m.TouchesBorder, func(s schemas.Specimen) *bool { return s.TouchesBorder })
	if m.Unit != "" {
		wantColumn(t, rows, slices.Repeat([]string{m.Unit}, len(rows)), func(s schemas.Specimen) *string { return s.Unit })
	}
	if m.Components != nil {
		wantColumn(t, rows, slices.Repeat([]int64{*m.Components}, len(rows)), func(s schemas.Specimen) *int64 { return s.Components })
	}
	for _, s := range rows {
		if got := geometry.Of(&s).Spacing; m.Spacing != nil && !slices.EqualFunc(got, m.Spacing, func(a, b float64) bool { return math.Abs(a-b) < 1e-6*b }) {
			t.Errorf("%s has the spacing %v, want %v", s.Specimen, got, m.Spacing)
		}
		if m.Warns != nil && *m.Warns != (s.Message != "") {
			t.Errorf("%s has the message %q", s.Specimen, s.Message)
		}
	}
}

func wantColumn[T comparable](t *testing.T, rows []schemas.Specimen, want []T, column func(schemas.Specimen) *T) {
	t.Helper()
	var got []T
	for _, s := range rows {
		if cell := column(s); cell != nil {
			got = append(got, *cell)
		}
	}
	if want != nil && (len(got) != len(rows) || !slices.Equal(got, want)) {
		t.Errorf("%d rows have %v, want %v", len(rows), got, want)
	}
}
