package npy

import (
	"strings"
	"testing"

	"xrph/internal/input/raster"
	"xrph/internal/input/raster/rastertest"
)

func TestAxesOfLengthOne(t *testing.T) {
	for _, c := range []struct {
		text  string
		stack bool
		want  string
	}{
		{"(4, 5, 1)", false, "YX?"},
		{"(1, 4, 5)", false, "?YX"},
		{"(1L, 5L)", false, "YX"},
		{"(4, 5, 1)", true, "?YX"},
		{"(1, 3, 4, 5, 1)", true, "??YX?"},
		{"(2, 3, 4, 5)", true, "??YX"},
		{"(5,)", false, ""},
	} {
		if got, err := parseHeader("{'descr': '|u1', 'shape': "+c.text+"}", c.stack); (err != nil) != (c.want == "") || err == nil && raster.Names(got.Axes) != c.want {
			t.Errorf("%s: got %v, %v", c.text, got, err)
		}
	}
}

func TestRareTypesAreNamed(t *testing.T) {
	for text, want := range map[string]string{"'|O', ": "pickled", "'<c8', ": "<c8", "'<U3', ": "<U3"} {
		header := "{'descr': " + text + "'shape': (2, 2)}"
		if _, err := Open([]byte("\x93NUMPY\x01\x00"+string(rune(len(header)))+"\x00"+header+"N."), false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add([]byte("\x93NUMPY\x01\x00\x34\x00{'descr':'>u2','fortran_order':True,'shape':(2,1,2)}01234567"))
	rastertest.Fuzz(f, Match, func(data []byte) (*raster.File, error) { return Open(data, len(data)%2 == 0) })
}
