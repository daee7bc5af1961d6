package nifti

import (
	"strings"
	"testing"

	"xrph/internal/input/bundle/bundletest"
	"xrph/internal/input/raster"
	"xrph/internal/input/raster/rastertest"
)

func FuzzOpen(f *testing.F) {
	beside := bundletest.Files{"a.img": strings.Repeat("voxels", 7000)}
	rastertest.Fuzz(f, Match, func(data []byte) (*raster.File, error) { return Open(data, "a.hdr", beside) })
}
