// Package format tells what a source is, by its content, and hands it to the package that reads its
// headers. What is not read, it refuses by name.
package format

import (
	"cmp"
	"errors"
	"slices"

	"xrph/internal/input/bundle"
	"xrph/internal/input/lenient"
	"xrph/internal/input/outline"
	"xrph/internal/input/outline/coco"
	"xrph/internal/input/outline/geojson"
	"xrph/internal/input/outline/imagej"
	"xrph/internal/input/raster"
	"xrph/internal/input/raster/bmp"
	"xrph/internal/input/raster/detached"
	"xrph/internal/input/raster/gif"
	"xrph/internal/input/raster/jpeg"
	"xrph/internal/input/raster/meta"
	"xrph/internal/input/raster/mrc"
	"xrph/internal/input/raster/netpbm"
	"xrph/internal/input/raster/nifti"
	"xrph/internal/input/raster/npy"
	"xrph/internal/input/raster/nrrd"
	"xrph/internal/input/raster/png"
	"xrph/internal/input/raster/tiff"
)

// Folder stands in for the bytes of a source that is a folder.
const Folder = "xrph: this source is a folder\n"

// A Place is where a source lies. The zero Place has no name and no neighbours.
type Place struct {
	Name           string
	Beside, Within bundle.Files // the folder that holds the source, and the source as a folder
}

// A Request is a source's place, and what the user has said of it.
type Request struct {
	Place
	Stack       bool  // pages are expected, so a .npy keeps a third axis of length 1
	Slices      bool  // a folder is one volume
	MaxUnpacked int64 // bytes of a file that has to be unpacked whole

	packed bool // the source was itself unpacked, and may not be again
}

// Contents are either arrays or drawings.
type Contents struct {
	*raster.File
	Drawings []*outline.Drawing
}

func arrays(file *raster.File, err error) (Contents, error) { return Contents{File: file}, err }

func drawing(d *outline.Drawing, err error) (Contents, error) {
	return Contents{Drawings: []*outline.Drawing{d}}, err
}

// A reader opens the files that match.
type reader struct {
	match func(data []byte) bool
	open  func(data []byte, r Request) (Contents, error)
}

func alone(open func([]byte) (*raster.File, error)) func([]byte, Request) (Contents, error) {
	return func(data []byte, _ Request) (Contents, error) { return arrays(open(data)) }
}

// readers are tried in order. MRC has the weakest signature.
var readers = []reader{
	{png.Match, alone(png.Open)},
	{tiff.Match, alone(tiff.Open)},
	{gif.Match, alone(gif.Open)},
	{jpeg.Match, alone(jpeg.Open)},
	{bmp.Match, alone(bmp.Open)},
	{netpbm.Match, alone(netpbm.Open)},
	{npy.Match, func(data []byte, r Request) (Contents, error) { return arrays(npy.Open(data, r.Stack)) }},
	{nrrd.Match, func(data []byte, r Request) (Contents, error) { return arrays(nrrd.Open(data, r.Beside)) }},
	{nifti.Match, func(data []byte, r Request) (Contents, error) { return arrays(nifti.Open(data, r.Name, r.Beside)) }},
	{meta.Match, func(data []byte, r Request) (Contents, error) { return arrays(meta.Open(data, r.Beside)) }},
	{imagej.Match, func(data []byte, _ Request) (Contents, error) { return drawing(imagej.Open(data)) }},
	{geojson.Match, func(data []byte, _ Request) (Contents, error) { return drawing(geojson.Open(data)) }},
	{coco.Match, func(data []byte, _ Request) (Contents, error) {
		drawings, err := coco.Open(data)
		return Contents{Drawings: drawings}, err
	}},
	{mrc.Match, alone(mrc.Open)},
}

func readerOf(data []byte) int {
	return slices.IndexFunc(readers, func(r reader) bool { return r.match(data) })
}

// Open reads the headers of whichever format data is in.
func Open(data []byte, r Request) (Contents, error) {
	var none bundle.Files = new(bundle.Zip)
	r.Beside, r.Within = cmp.Or(r.Beside, none), cmp.Or(r.Within, none)
	switch {
	case len(data) == 0:
		return Contents{}, errors.New("the file is empty: copy or save it again")
	case string(data) == Folder:
		return openFolder(r.Within, r)
	}
	if header, err := nifti.HeaderOf(r.Name, r.Beside); header != nil || err != nil {
		if err != nil {
			return Contents{}, err
		}
		data = header // The voxels of a pair could pass for anything.
	}
	switch i := readerOf(data); {
	case i >= 0:
		return readers[i].open(data, r)
	case bundle.IsZip(data) && !r.packed:
		return openZip(data, r)
	case raster.IsGzip(data) && !r.packed:
		return openGzip(data, r)
	case extension(r.Name) == ".geojson" && lenient.IsList(data):
		return drawing(geojson.Open(data)) // QuPath's export of no objects is an empty list.
	}
	return Contents{}, refusal(r.Name, data)
}

// MaxHeader is how much of a file [Parts] needs.
const MaxHeader = detached.MaxHeader

// IsHeader reports whether [Parts] needs more of a file than these first SniffLength bytes.
func IsHeader(start []byte) bool { return nrrd.Match(start) || meta.Match(start) }

// Parts returns the files beside it that a file may be read from, given its name and its start.
func Parts(name string, start []byte) []string {
	switch {
	case nrrd.Match(start):
		return nrrd.DataFiles(start)
	case meta.Match(start):
		return meta.DataFiles(start)
	}
	return nifti.Partners(name)
}

// IsSource tells a text that is to be measured, or refused by its name, from a manifest.
func IsSource(name string, text []byte) bool {
	return geojson.Match(text) || coco.Match(text) || slices.ContainsFunc(models, func(f foreign) bool { return f.has(name, text) })
}
