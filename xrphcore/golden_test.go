package xrphcore

import (
	"bytes"
	"encoding/json"
	"os"
	"testing"
)

func (b *bar) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]any{&b.class, &b.degree, &b.birth, &b.death})
}

type goldenCase struct {
	Name            string
	Mask            json.RawMessage
	Centre, Spacing [3]float64
	Exact, Vertex   []bar
}

func (c goldenCase) mask(t *testing.T) *Mask {
	var rows []string
	if json.Unmarshal(c.Mask, &rows) == nil {
		return drawSlices([][]string{rows}, 0)
	}
	var slices [][]string
	if err := json.Unmarshal(c.Mask, &slices); err != nil {
		t.Fatal(err)
	}
	return drawSlices(slices, len(slices))
}

func TestGoldenCases(t *testing.T) {
	for _, file := range []string{"cases2d.jsonl", "cases3d.jsonl"} {
		data, err := os.ReadFile("../testdata/golden/" + file)
		if err != nil {
			t.Fatal(err)
		}
		for line := range bytes.Lines(data) {
			var c goldenCase
			if err := json.Unmarshal(line, &c); err != nil {
				t.Fatal(err)
			}
			t.Run(file+"/"+c.Name, func(t *testing.T) {
				r := Radial{
					Centre:  Point{c.Centre[0], c.Centre[1], c.Centre[2]},
					Spacing: Spacing{c.Spacing[0], c.Spacing[1], c.Spacing[2]},
				}
				sameBars(t, barsOf(compute(t, c.mask(t), r)), c.Exact)
				if r.Vertex = c.Vertex != nil; r.Vertex {
					sameBars(t, barsOf(compute(t, c.mask(t), r)), c.Vertex)
				}
			})
		}
	}
}
