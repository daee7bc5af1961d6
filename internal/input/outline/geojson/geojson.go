// Package geojson reads GeoJSON whose coordinates are pixels, as QuPath exports it.
package geojson

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"xrph/internal/input/lenient"
	"xrph/internal/input/outline"
	"xrph/internal/input/raster"
)

const maxNesting = 8 // of geometry collections

// Match reports whether data is a collection of features, a list of them, one, or a bare geometry.
func Match(data []byte) bool {
	typed, shaped := false, false
	for key, first := range lenient.Keys(data) {
		typed = typed || key == "type"
		shaped = shaped || key == "geometry" || first == '[' && (key == "features" || key == "coordinates" || key == "geometries")
		if typed && shaped {
			return true
		}
	}
	return false
}

// A node is a feature or a geometry.
type node struct {
	Type        string          `json:"type"`
	Coordinates json.RawMessage `json:"coordinates"`
	Geometries  json.RawMessage `json:"geometries"`
	Plane       outline.Plane   `json:"plane"`
}

type feature struct {
	node
	Geometry   *node           `json:"geometry"`
	Properties json.RawMessage `json:"properties"`
}

// Open makes an object of each feature that has a polygon. Features may also follow one another
// with nothing around them.
func Open(data []byte) (*outline.Drawing, error) {
	var d outline.Drawing
	add := lenient.Each[feature](func(f feature) error {
		geometry := cmp.Or(f.Geometry, &f.node)
		figures, err := geometry.appendFigures(nil, 0)
		if err != nil {
			return fmt.Errorf("feature %d: %w", len(d.Objects)+d.PassedOver+1, err)
		}
		return d.Add(outline.Object{Name: nameIn(f.Properties), Plane: geometry.Plane, Figures: figures})
	})
	data = lenient.JSON(data)
	for values := json.NewDecoder(bytes.NewReader(data)); ; {
		var err error
		if lenient.IsList(data) {
			err = values.Decode(&add)
		} else {
			err = decodeObject(values, add)
		}
		switch {
		case errors.Is(err, io.EOF):
			return &d, nil
		case errors.Is(err, outline.ErrTooMany):
			return nil, err
		case err != nil:
			return nil, raster.Broken(err)
		}
	}
}

func decodeObject(values *json.Decoder, add lenient.Each[feature]) error {
	top := struct {
		feature
		Features lenient.Each[feature] `json:"features"`
	}{Features: add}
	if err := values.Decode(&top); err != nil || top.Type == "FeatureCollection" {
		return err
	}
	return add(top.feature)
}

func (n *node) appendFigures(figures []outline.Figure, depth int) (_ []outline.Figure, err error) {
	addPolygon := func(rings json.RawMessage) error {
		polygon, err := parsePolygon(rings)
		if len(polygon) > 0 {
			figures = append(figures, polygon)
		}
		return err
	}
	switch n.Type {
	case "Polygon":
		err = addPolygon(n.Coordinates)
	case "MultiPolygon":
		err = lenient.Each[json.RawMessage](addPolygon).UnmarshalJSON(present(n.Coordinates))
	case "GeometryCollection":
		if depth == maxNesting {
			return nil, fmt.Errorf("collections nested over %d deep", maxNesting)
		}
		err = lenient.Each[node](func(part node) (err error) {
			figures, err = part.appendFigures(figures, depth+1)
			return err
		}).UnmarshalJSON(present(n.Geometries))
	case "Point", "MultiPoint", "LineString", "MultiLineString", "Feature":
	default:
		err = fmt.Errorf("the GeoJSON type %.40q", n.Type)
	}
	return figures, err
}

// present stands in for a missing member with a value that is no list.
func present(member json.RawMessage) []byte {
	if member == nil {
		return []byte("0")
	}
	return member
}

var errRings = errors.New("a polygon that is not rings of [x, y]")

// parsePolygon reads valid JSON in one pass, since positions are nearly all of a file.
func parsePolygon(text []byte) (polygon outline.Polygon, err error) {
	const inRing = 2
	var ring []outline.Point
	for i, depth := 0, 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '[' && depth == inRing:
			position, _, _ := bytes.Cut(text[i+1:], []byte("]"))
			p, err := parsePosition(position)
			if err != nil {
				return nil, err
			}
			ring, i = append(ring, p), i+len(position)+1
		case c == '[':
			depth++
		case c == ']':
			if depth--; len(ring) > 0 {
				polygon, ring = append(polygon, slices.Clone(ring)), ring[:0]
			}
		case c != ',' && c > ' ':
			return nil, errRings
		}
	}
	if text == nil {
		return nil, errRings
	}
	return polygon, nil
}

// parsePosition passes over a third number.
func parsePosition(text []byte) (outline.Point, error) {
	first, rest, _ := bytes.Cut(text, []byte(","))
	second, _, _ := bytes.Cut(rest, []byte(","))
	x, errX := strconv.ParseFloat(string(bytes.TrimSpace(first)), 64)
	y, errY := strconv.ParseFloat(string(bytes.TrimSpace(second)), 64)
	if errX != nil || errY != nil {
		return outline.Point{}, errRings
	}
	return outline.Point{X: x, Y: y}, nil
}

// nameIn returns a feature's name, or else its class in QuPath. Properties are free in form, so one
// of another type is no error.
func nameIn(properties []byte) string {
	var p struct {
		Name           lenient.Word `json:"name"`
		Classification struct {
			Name  string   `json:"name"`
			Names []string `json:"names"`
		} `json:"classification"`
	}
	_ = json.Unmarshal(properties, &p)
	return cmp.Or(string(p.Name), p.Classification.Name, strings.Join(p.Classification.Names, ": "))
}
