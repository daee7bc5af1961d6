package nifti

import (
	"testing"

	"xrph/internal/raster/rastertest"
)

func FuzzOpen(f *testing.F) { rastertest.Fuzz(f, Match, Open) }
