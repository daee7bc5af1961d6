package nifti

import (
	"testing"

	"xrph/internal/input/raster/rastertest"
)

func FuzzOpen(f *testing.F) { rastertest.Fuzz(f, Match, Open) }
