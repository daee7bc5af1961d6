package masks

import (
	"bytes"
	"errors"
	"fmt"

	"xrph/internal/input/raster"
	"xrph/internal/input/raster/bmp"
	"xrph/internal/input/raster/gif"
	"xrph/internal/input/raster/jpeg"
	"xrph/internal/input/raster/netpbm"
	"xrph/internal/input/raster/nifti"
	"xrph/internal/input/raster/npy"
	"xrph/internal/input/raster/nrrd"
	"xrph/internal/input/raster/png"
	"xrph/internal/input/raster/tiff"
)

// openFormat reads the headers of whichever format data is in. Where a stack is expected, a .npy
// keeps a third axis of length 1.
func openFormat(data []byte, stack bool) (*raster.File, error) {
	switch {
	case len(data) == 0:
		return nil, errors.New("the file is empty: copy or save it again")
	case png.Match(data):
		return png.Open(data)
	case tiff.Match(data):
		return tiff.Open(data)
	case gif.Match(data):
		return gif.Open(data)
	case jpeg.Match(data):
		return jpeg.Open(data)
	case bmp.Match(data):
		return bmp.Open(data)
	case netpbm.Match(data):
		return netpbm.Open(data)
	case npy.Match(data):
		return npy.Open(data, stack)
	case nrrd.Match(data):
		return nrrd.Open(data)
	case nifti.Match(data):
		return nifti.Open(data)
	}
	return nil, fmt.Errorf("the content is %s: use PNG, TIFF, GIF, JPEG, BMP, Netpbm, .npy, NIfTI or NRRD", foreign(data))
}

// foreign names what users are likely to offer in place of a format that is read.
func foreign(data []byte) string {
	for _, f := range []struct {
		offset      int
		magic, name string
	}{
		{8, "WEBP", "WebP"}, {4, "ftyp", "HEIF, AVIF or video"}, {4, "jP  ", "JPEG 2000"}, {0, "\xff\x4f\xff\x51", "JPEG 2000"},
		{0, "\xff\x0a", "JPEG XL"}, {4, "JXL ", "JPEG XL"}, {128, "DICM", "DICOM"}, {0, "8BPS", "a Photoshop document"},
		{0, "%PDF", "PDF"}, {0, "\x89HDF", "HDF5"}, {0, "MATLAB", "a MATLAB file"}, {0, "Iout", "an ImageJ ROI"},
		{0, "PK\x03\x04", "a ZIP archive, such as .npz"}, {0, "\x1f\x8b", "gzip data that is not NIfTI"},
		{0, "<", "SVG, XML or HTML"}, {0, "version https://git-lfs", "a Git LFS pointer, not the file itself"},
	} {
		if bytes.HasPrefix(data[min(f.offset, len(data)):], []byte(f.magic)) {
			return f.name
		}
	}
	return "not an image in a known format"
}
