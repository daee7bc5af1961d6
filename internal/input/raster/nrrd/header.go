package nrrd

import (
	"bytes"
	"fmt"
	"strings"

	"xrph/internal/input/raster"
	"xrph/internal/input/raster/detached"
)

// A header holds fields in lower case, by their names without spaces. A writer's own pairs are kept
// as typed, under their key and ":=".
type header map[string]string

// dataFile is the one field that keeps its case.
const dataFile = "datafile"

func parseHeader(data []byte) (header, []byte, error) {
	h := header{}
	for {
		line, rest, complete := bytes.Cut(data, []byte("\n"))
		text := strings.ToLower(strings.TrimSpace(string(line)))
		switch {
		case text == "" && (complete || h[dataFile] != ""):
			return h, rest, nil
		case !complete && !strings.HasPrefix(strings.ReplaceAll(text, " ", ""), dataFile) && h[dataFile] == "":
			return nil, nil, raster.ErrCutOff
		}
		// Comments start with "#" and a user's own pairs have ":=".
		switch name, value, ok := strings.Cut(text, ":"); {
		case !ok || text[0] == '#':
		case strings.HasPrefix(value, "="):
			key, typed, _ := strings.Cut(string(line), ":=")
			h[key+":="] = strings.TrimSpace(typed)
		case strings.ReplaceAll(name, " ", "") == dataFile:
			_, typed, _ := strings.Cut(string(line), ":")
			if h[dataFile] = strings.TrimSpace(typed); detached.IsList(h[dataFile]) {
				return h, rest, nil
			}
		default:
			h[strings.ReplaceAll(name, " ", "")] = strings.TrimSpace(value)
		}
		data = rest
	}
}

func (h header) dataFiles(following []byte) ([]string, error) {
	if h[dataFile] == "" {
		return nil, nil
	}
	return detached.Names(h[dataFile], following)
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
