package nrrd

import (
	"bytes"
	"fmt"
	"strings"

	"xrph/internal/input/raster"
)

// A header holds fields in lower case, by their names without spaces. A writer's own pairs are kept
// as typed, under their key and ":=".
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
		switch name, value, ok := strings.Cut(text, ":"); {
		case !ok || text[0] == '#':
		case strings.HasPrefix(value, "="):
			key, typed, _ := strings.Cut(string(line), ":=")
			h[key+":="] = strings.TrimSpace(typed)
		default:
			h[strings.ReplaceAll(name, " ", "")] = strings.TrimSpace(value)
		}
		data = rest
	}
}

func (h header) skips(field string) bool { return h[field] != "" && h[field] != "0" }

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
