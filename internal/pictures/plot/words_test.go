package plot

import (
	"testing"

	"xrph/schemas"
)

func TestATitleNamesTheImageWithinAFile(t *testing.T) {
	for _, c := range []struct{ specimen, source, want string }{
		{"film.tif#12", "/lab/film.tif", "film.tif#12"},
		{"coco.json#0042.jpg", "/lab/coco.json", "coco.json#0042.jpg"},
		{"day #1/leaf #2.png", "/lab/day #1/leaf #2.png", "leaf #2.png"},
	} {
		if got := titleOf(schemas.Specimen{Specimen: c.specimen, Source: c.source}); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
