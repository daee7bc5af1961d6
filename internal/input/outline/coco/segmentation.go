package coco

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"xrph/internal/input/lenient"
	"xrph/internal/input/outline"
)

// parseSegmentation reads polygons, whose union is the object, or run lengths.
func parseSegmentation(text []byte, d *outline.Drawing) (figures []outline.Figure, err error) {
	switch {
	case text == nil:
		return nil, nil
	case text[0] == '{':
		return parseRunLengths(text, d)
	case bytes.Count(text, []byte("[")) == 1:
		text = fmt.Appendf(nil, "[%s]", text) // Some tools leave out the list around a single polygon.
	}
	err = lenient.Each[json.RawMessage](func(polygon json.RawMessage) error {
		ring, err := parseRing(polygon)
		if len(ring) > 2 {
			figures = append(figures, outline.Polygon{ring})
		}
		return err
	}).UnmarshalJSON(text)
	return figures, err
}

// numbers reads a list of numbers, which is valid JSON.
func numbers(list []byte) ([]float64, error) {
	list = bytes.Trim(list, "[] \t\r\n")
	if len(list) == 0 {
		return nil, nil
	}
	var values []float64
	for word := range bytes.SplitSeq(list, []byte(",")) {
		v, err := strconv.ParseFloat(string(bytes.TrimSpace(word)), 64)
		if err != nil {
			return nil, fmt.Errorf("%.20q is no number", word)
		}
		values = append(values, v)
	}
	return values, nil
}

func parseRing(text []byte) ([]outline.Point, error) {
	values, err := numbers(text)
	if len(values)%2 != 0 {
		return nil, errors.New("a polygon with an x that has no y")
	}
	ring := make([]outline.Point, len(values)/2)
	for i := range ring {
		ring[i] = outline.Point{X: values[2*i], Y: values[2*i+1]}
	}
	return ring, err
}

func parseRunLengths(text []byte, d *outline.Drawing) ([]outline.Figure, error) {
	var coded struct {
		Size   [2]lenient.Word `json:"size"`
		Counts json.RawMessage `json:"counts"`
	}
	if err := json.Unmarshal(text, &coded); err != nil {
		return nil, err
	}
	if err := setSize(d, side(coded.Size[1]), side(coded.Size[0])); err != nil {
		return nil, err
	}
	lengths, err := parseCounts(coded.Counts)
	if err != nil {
		return nil, err
	}
	flips, at, all := make([]int64, len(lengths)), int64(0), int64(d.Width)*int64(d.Height)
	for i, n := range lengths {
		if n < 0 || n > float64(all-at) {
			return nil, errors.New("run lengths that leave their image")
		}
		at += int64(n)
		flips[i] = at
	}
	if at != all {
		return nil, errors.New("run lengths that do not fill their image")
	}
	return []outline.Figure{outline.Columns{Height: d.Height, Flips: flips[:len(flips)&^1]}}, nil
}

// parseCounts reads a list, or COCO's compressed string. That has each length as a signed number in
// groups of 5 bits, lowest first, and from the fourth on as its difference from the last but one.
func parseCounts(text []byte) (lengths []float64, err error) {
	const more, negative = 32, 16
	var packed string
	if !bytes.HasPrefix(text, []byte(`"`)) || json.Unmarshal(text, &packed) != nil {
		return numbers(text)
	}
	var n int64
	shift := 0
	for _, c := range []byte(packed) {
		if c -= '0'; c >= 2*more || shift > 50 {
			return nil, errors.New("run lengths that are not in COCO's code")
		}
		if n, shift = n|int64(c%more)<<shift, shift+5; c&more != 0 {
			continue
		}
		if c&negative != 0 {
			n -= 1 << shift
		}
		if len(lengths) > 2 {
			n += int64(lengths[len(lengths)-2])
		}
		lengths, n, shift = append(lengths, float64(n)), 0, 0
	}
	return lengths, nil
}
