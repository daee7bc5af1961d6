package geojson

import (
	"strings"
	"testing"

	"xrph/internal/input/outline"
	"xrph/internal/input/outline/outlinetest"
)

func TestPixelsAreThoseThatShapelyContains(t *testing.T) {
	d, err := Open(outlinetest.File(t, "shapely.geojson"))
	if err != nil || d.PassedOver != 2 {
		t.Fatal(d, err)
	}
	outlinetest.Compare(t, d, "shapely.txt", 0)
}

const triangle = `{"type": "Polygon", "coordinates": [[[0, 0, 5], [4e0, 0, 5], [4, 4.0, 5]]], "plane": {"c": -1, "z": 2, "t": 0}}`

func cell(properties string) string {
	return `{"type": "Feature", "geometry": ` + triangle + `, "properties": ` + properties + `}`
}

var layouts = map[string]string{ // with the names of their objects
	triangle:                      "",
	cell(`{"name": 12}`):          "12",
	cell(`{"classification": 3}`): "",
	cell(`{"name": "a"}`) + "\n" + cell(`{"name": "b"}`):                                                 "a,b",
	"\ufeff [" + cell(`{"name": "NaN \"", "measurements": [NaN, -Infinity]}`) + "]":                      `NaN "`,
	`{"features": [` + cell(`{"classification": {"name": "Tumor"}}`) + `], "type": "FeatureCollection"}`: "Tumor",
	cell(`{"classification": {"names": ["CD3", "CD8"]}}`):                                                "CD3: CD8",
}

func TestLayoutsAndNames(t *testing.T) {
	for text, want := range layouts {
		d, err := Open([]byte(text))
		if err != nil || !Match([]byte(text)) {
			t.Fatalf("%s: %v", text, err)
		}
		var names []string
		for _, o := range d.Objects {
			names = append(names, o.Name)
		}
		if got := strings.Join(names, ","); got != want || d.Objects[0].Plane != (outline.Plane{Z: 2}) {
			t.Errorf("%s gives %+v", text, d.Objects)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		triangle[:40]: "cut off",
		`{"type": "Polygon", "coordinates": [[0, 0], [4, 0], [4, 4]]}`:                                           "rings",
		`{"type": "Polygon", "coordinates": [[[0, NaN], [4, 0]]]}`:                                               "rings",
		`{"type": "MultiPolygon"}`:                                                                               "list",
		`{"type": "Circle", "coordinates": [1, 2]}`:                                                              "Circle",
		strings.Repeat(`{"type": "GeometryCollection", "geometries": [`, 9) + triangle + strings.Repeat("]}", 9): "nested",
	} {
		if _, err := Open([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(outlinetest.File(f, "shapely.geojson"))
	for text := range layouts {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		Match(data)
		if d, err := Open(data); err == nil {
			outlinetest.Check(t, d)
		}
	})
}
