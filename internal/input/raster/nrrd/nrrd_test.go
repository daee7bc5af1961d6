package nrrd

import (
	"slices"
	"strings"
	"testing"

	"xrph/internal/input/raster"
	"xrph/internal/input/raster/rastertest"
)

const small = "NRRD0004\r\n# sizes: 9 9\r\ntype: unsigned char\r\nsizes: 2 1 2\r\nsizes:=mine\r\nspacings: 1 -2 0.5\r\nencoding: raw\r\n\r\n\n\x01\x02\x03"

func TestHeader(t *testing.T) {
	want := []raster.Axis{{Name: raster.Z, Length: 2, Step: 0.5}, {Name: raster.Y, Length: 1, Step: 2}, {Name: raster.X, Length: 2, Step: 1}}
	file, err := Open([]byte(small))
	if err != nil || !slices.Equal(file.Arrays[0].Axes, want) {
		t.Fatalf("got %v, %v", file, err)
	}
	if got, err := rastertest.Pixels(Open, []byte(small)); err != nil || string(got) != "\n\x01\x02\x03" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	for field, want := range map[string]string{
		"data file: a.raw": "separate data file", "byte skip: -1": "skipped bytes", "encoding: hex": "hex",
		"kinds: list time domain": "axes of space", "sizes: 4": "axes of space", "type: block": "block",
	} {
		_, err := Open([]byte(strings.Replace(small, "\r\n\r\n", "\n"+field+"\n\n", 1)))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", field, err)
		}
	}
}

func TestKindsNameTheAxes(t *testing.T) {
	for fields, want := range map[string]string{
		"sizes: 3 2 2\nkinds: RGB-color domain domain":                     "YXS",
		"sizes: 2 2 2\nkinds: space space time":                            "TYX",
		"sizes: 2 2 2 2":                                                   "?ZYX",
		"sizes: 2 2 2 2\nspace directions: none (1, 0, 0) (0,1,0) (0,0,1)": "ZYXC",
		"sizes: 2 2 2 2\nkinds: list domain domain domain\nSegment0_ID:=a": "ZYXL",
	} {
		file, err := Open([]byte("NRRD0004\ntype: uint8\nencoding: raw\n" + fields + "\n\n"))
		if err != nil || raster.Names(file.Arrays[0].Axes) != want {
			t.Errorf("%s: got %+v, %v", fields, file, err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add([]byte("NRRD0004\ntype: uint8\nencoding: text\nsizes: 2 1 2\nkinds: list domain domain\nSegment0_Name:=a\nSegment0_Layer:=1\n\n1 0 1 1"))
	f.Add([]byte(small))
	rastertest.Fuzz(f, Match, Open)
}
