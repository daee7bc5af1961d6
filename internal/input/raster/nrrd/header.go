package nrrd

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"xrph/internal/input/raster"
)

// A header holds fields in lower case, by their names without spaces.
type header map[string]string

func parseHeader(data []byte) (header, []byte, error) {
	h := header{}
	for {
		line, rest, complete := bytes.Cut(data, []byte("\n"))
		text := strings.ToLower(strings.TrimSpace(string(line)))
		switch {
		case h["datafile"] != "" || h.skips("byteskip") || h.skips("lineskip"):
			return nil, nil, errDetached
		case !complete:
			return nil, nil, raster.ErrCutOff
		case text == "":
			return h, rest, nil
		}
		// Comments start with "#" and a user's own pairs have ":=".
		if name, value, ok := strings.Cut(text, ":"); ok && text[0] != '#' && !strings.HasPrefix(value, "=") {
			h[strings.ReplaceAll(name, " ", "")] = strings.TrimSpace(value)
		}
		data = rest
	}
}

func (h header) skips(field string) bool { return h[field] != "" && h[field] != "0" }

func (h header) layout() (raster.Layout, error) {
	l := raster.Layout{Channels: 1}
	sides := make([]int, 0, 3)
	for word := range strings.FieldsSeq(h["sizes"]) {
		side, err := strconv.Atoi(word)
		if err != nil {
			return l, raster.Damaged("bad NRRD sizes")
		}
		sides = append(sides, side)
	}
	if len(sides) < 2 || len(sides) > 3 || !h.spatial() {
		return l, errAxes
	}
	l.Width, l.Height = sides[0], sides[1]
	if len(sides) == 3 {
		l.Depth = sides[2]
	}
	var err error
	if l.Sample, err = h.sample(); err != nil {
		return l, err
	}
	return l, raster.CheckSides(sides...)
}

// spatial reports whether every axis is one of space, as far as the header says.
func (h header) spatial() bool {
	for kind := range strings.FieldsSeq(h["kinds"]) {
		if kind != "domain" && kind != "space" && kind != "???" && kind != "none" {
			return false
		}
	}
	return !strings.Contains(h["spacedirections"], "none")
}

func (h header) sample() (raster.Sample, error) {
	s := raster.Sample{Kind: raster.Signed, BigEndian: h["endian"] == "big"}
	name := strings.TrimSuffix(strings.ReplaceAll(h["type"], " ", ""), "_t")
	if strings.HasPrefix(name, "u") {
		s.Kind = raster.Unsigned
	}
	switch strings.TrimPrefix(strings.TrimPrefix(strings.TrimPrefix(name, "unsigned"), "signed"), "u") {
	case "char", "int8":
		s.Bits = 8
	case "short", "shortint", "int16":
		s.Bits = 16
	case "int", "int32":
		s.Bits = 32
	case "longlong", "longlongint", "int64":
		s.Bits = 64
	case "float":
		s.Kind, s.Bits = raster.Float, 32
	case "double":
		s.Kind, s.Bits = raster.Float, 64
	default:
		return s, fmt.Errorf("the NRRD type %.20q is not supported: save the volume as integers or floats", h["type"])
	}
	return s, nil
}

// spacing returns the lengths of the axes' directions, or else the stated spacings.
func (h header) spacing() []float64 {
	vectors := strings.Fields(h["spacings"])
	if directions := h["spacedirections"]; directions != "" {
		vectors = strings.FieldsFunc(strings.ReplaceAll(directions, " ", ""), func(r rune) bool { return r == '(' || r == ')' })
	}
	var spacing []float64
	for _, vector := range vectors {
		length := 0.0
		for word := range strings.SplitSeq(vector, ",") {
			component, err := strconv.ParseFloat(word, 64)
			if err != nil {
				component = math.NaN()
			}
			length = math.Hypot(length, component)
		}
		spacing = append(spacing, length)
	}
	return spacing
}
