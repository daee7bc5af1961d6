// Package tiff reads TIFF and BigTIFF files as scientific software writes them.
// golang.org/x/image/tiff refuses many of those, and reads only the first page of a stack.
package tiff

import (
	"bytes"
	"slices"

	"xrph/internal/input/raster"
)

// Match reports whether data starts as a TIFF or BigTIFF file does.
func Match(data []byte) bool {
	return slices.ContainsFunc([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, func(magic string) bool {
		return bytes.HasPrefix(data, []byte(magic))
	})
}

const warnPlanes = "the 3 or 4 planes of a TIFF were read as colours; if they are slices, add --stack frames or --stack volume"

// Open reads the directories of a TIFF file. Thumbnails are no pages, and channels that are not
// colours are pages. tifffile saves a stack of 3 or 4 slices as the planes of one colour image:
// these are pages if the caller expects a stack.
func Open(data []byte, stack bool) (*raster.File, error) {
	directories, err := readDirectories(data)
	if err != nil {
		return nil, err
	}
	if full := slices.DeleteFunc(slices.Clone(directories), directory.auxiliary); len(full) > 0 {
		directories = full
	}
	described := describe(string(directories[0].field(tagDescription).bytes))
	pages, err := readPages(directories, described.imageJ)
	if err != nil {
		return nil, err
	}
	first := pages[0]
	doubtful := len(pages) == 1 && described.shape != nil && first.planar && first.Channels >= 3
	if doubtful && stack {
		first.Channels, first.split = 1, true
	}
	file := list(pages)
	if count := described.count(first); len(pages) == 1 && count > 1 && first.mayHeadStack() {
		file = first.contiguous(count)
	}
	file.Stack = len(described.shape) == 3 && described.shape[0] == 1 && first.samples == 1
	file.Mixed = described.axes(first) > 1 || first.split && len(pages) > 1
	if doubtful && !stack {
		file.Warnings = []string{warnPlanes}
	}
	return file, nil
}

func readPages(directories []directory, imageJ bool) ([]*page, error) {
	pages := make([]*page, len(directories))
	room := 1<<24 + 4*len(directories[0].data) // for colours: pages may share one palette in the file
	for i, d := range directories {
		var err error
		if pages[i], err = readPage(d, imageJ); err != nil {
			return nil, err
		}
		if room -= d.field(tagColourMap).len() / 3; room < 0 {
			return nil, raster.Unsupported("TIFF with so many large palettes")
		}
	}
	return pages, nil
}

// list returns the file of these pages, with each split page standing for all its channels.
func list(pages []*page) *raster.File {
	starts := make([]int, len(pages))
	count := 0
	for i, p := range pages {
		starts[i] = count
		count++
		if p.split {
			count += p.samples - 1
		}
	}
	return &raster.File{Pages: count, Page: func(n int) raster.Image {
		i, exact := slices.BinarySearch(starts, n)
		if !exact {
			i--
		}
		return pages[i].image(n - starts[i])
	}}
}

// mayHeadStack reports whether the page is stored as the first of a contiguous stack is. If not,
// another program has taken it out of a stack, description and all.
func (p *page) mayHeadStack() bool {
	return p.compression == uncompressed && !p.tiled && !p.planar && !p.split &&
		p.offsets.len() > 0 && p.offsets.at(0) > p.offset
}

// contiguous returns a stack that has a directory for its first page only, as ImageJ writes large
// ones. The pixels of the other pages follow that page's.
func (p *page) contiguous(count int) *raster.File {
	size := p.Height * p.storedRowBytes()
	file := &raster.File{Pages: count, Page: func(i int) raster.Image {
		shifted := *p
		shifted.shift = i * size
		return shifted.image(0)
	}}
	if (len(p.data)-p.offsets.at(0))/p.storedRowBytes()/p.Height < count {
		file.Fault = raster.ErrCutOff
	}
	return file
}
