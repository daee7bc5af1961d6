// Package tiff reads TIFF and BigTIFF files as scientific software writes them.
// golang.org/x/image/tiff refuses many of those, and reads only the first page of a stack.
package tiff

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"xrph/internal/input/raster"
)

// Match reports whether data starts as a TIFF or BigTIFF file does.
func Match(data []byte) bool {
	return slices.ContainsFunc([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, func(magic string) bool {
		return bytes.HasPrefix(data, []byte(magic))
	})
}

// Open reads the directories of a TIFF file. Thumbnails are no pages, and samples that are not
// colours are.
func Open(data []byte) (*raster.File, error) {
	directories, fault := readDirectories(data)
	if len(directories) == 0 {
		return nil, fault
	}
	if full := slices.DeleteFunc(slices.Clone(directories), directory.auxiliary); len(full) > 0 {
		directories = full
	}
	description := directories[0].text(tagDescription)
	pages, err := readPages(directories, isImageJ(description))
	if err != nil {
		return nil, cmp.Or(fault, err)
	}
	file := &raster.File{Picture: !signed(directories[0]), Fault: fault}
	for _, s := range seriesOf(description, pages, fault != nil) {
		file.Arrays, file.Fault = append(file.Arrays, s.array()), cmp.Or(file.Fault, s.fault)
	}
	return file, nil
}

// signed reports whether a scientific tool wrote the file.
func signed(d directory) bool {
	description, software := d.text(tagDescription), strings.ToLower(d.text(tagSoftware))
	return isImageJ(description) || isOME(description) || isShaped(description) || slices.ContainsFunc(
		[]string{"tifffile", "imagej", "scifio", "bio-formats", "insighttoolkit", "matlab", "metamorph", "amira", "avizo", "imaris", "qupath"},
		func(tool string) bool { return strings.Contains(software, tool) })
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
