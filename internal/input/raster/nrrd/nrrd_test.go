package nrrd

import (
	"slices"
	"strings"
	"testing"

	"xrph/internal/input/raster/rastertest"
)

const small = "NRRD0004\r\n# sizes: 9 9\r\ntype: unsigned char\r\nsizes: 2 1 2\r\nsizes:=mine\r\nspacings: 1 -2 0.5\r\nencoding: raw\r\n\r\n\n\x01\x02\x03"

func TestHeader(t *testing.T) {
	file, err := Open([]byte(small))
	if err != nil || !slices.Equal(file.Spacing, []float64{1, 2, 0.5}) {
		t.Fatalf("got %v, %v", file, err)
	}
	if got, err := rastertest.Pixels(Open, []byte(small)); err != nil || string(got) != "\n\x01\x02\x03" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	for field, want := range map[string]string{
		"data file: a.raw": "separate data file", "byte skip: -1": "skipped bytes", "encoding: hex": "hex",
		"kinds: RGB-color domain domain": "axes", "sizes: 2 2 2 2": "axes", "type: block": "block",
	} {
		_, err := Open([]byte(strings.Replace(small, "\r\n\r\n", "\n"+field+"\n\n", 1)))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", field, err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add([]byte(small))
	rastertest.Fuzz(f, Match, Open)
}
