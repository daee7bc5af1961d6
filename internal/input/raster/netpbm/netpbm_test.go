package netpbm

import (
	"testing"

	"xrph/internal/input/raster/rastertest"
)

// Each header is followed by the pixels 10 and 32, which look like spaces.
var headers = []string{"P5 2 1 255\n", "P5\r\n2 1\r\n255\r\n", "P5#a\n2#b\n1 #c\n255#d\n"}

func TestTheHeaderEndsAfterOneSpace(t *testing.T) {
	for _, header := range headers {
		if got, err := rastertest.Pixels(Open, []byte(header+"\n ")); err != nil || string(got) != "\n " {
			t.Errorf("%q: got %v, %v", header, got, err)
		}
	}
}

func TestImagesInARowArePages(t *testing.T) {
	if file, err := Open([]byte("P5 2 1 255\nabP4 1 1\nc\n")); err != nil || file.Arrays[0].Axes[0].Length != 2 {
		t.Errorf("got %v, %v", file, err)
	}
}

func FuzzOpen(f *testing.F) {
	for _, header := range headers {
		f.Add([]byte(header + "\n "))
	}
	rastertest.Fuzz(f, Match, Open)
}
