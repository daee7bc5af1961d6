package tiff

import (
	"strconv"
	"strings"

	"xrph/internal/input/raster"
)

// A description is what ImageJ, OME or tifffile says about a stack in its first directory.
type description struct {
	imageJ bool
	images int   // ImageJ's count of pages
	sides  []int // of the depth, time and channel axes, from ImageJ or OME
	shape  []int // of the array that tifffile saved

	truncated bool // tifffile wrote the first directory only
}

func describe(text string) description {
	var d description
	switch {
	case strings.HasPrefix(text, "ImageJ="):
		d.imageJ, d.images = true, numberAfter(text, "\nimages=")
		d.sides = []int{numberAfter(text, "\nslices="), numberAfter(text, "\nframes="), numberAfter(text, "\nchannels=")}
	case strings.Contains(text, "<OME"):
		channels := numberAfter(text, ` SizeC="`) / max(numberAfter(text, ` SamplesPerPixel="`), 1)
		d.sides = []int{numberAfter(text, ` SizeZ="`), numberAfter(text, ` SizeT="`), channels, strings.Count(text, "<Image ")}
	case strings.HasPrefix(text, `{"shape": [`):
		d.truncated = strings.Contains(text, `"truncated": true`)
		list, _, _ := strings.Cut(strings.TrimPrefix(text, `{"shape": [`), "]")
		for side := range strings.SplitSeq(list, ",") {
			d.shape = append(d.shape, numberAfter(strings.TrimSpace(side), ""))
		}
	}
	return d
}

// numberAfter returns the number that follows key in text, or 0. It is at most raster.MaxSide.
func numberAfter(text, key string) int {
	_, rest, _ := strings.Cut(text, key)
	n, _ := strconv.Atoi(rest[:len(rest)-len(strings.TrimLeft(rest, "0123456789"))]) // no digits give 0
	return min(n, raster.MaxSide)
}

// outer returns the sides of the axes that the pages run over.
func (d description) outer(first *page) []int {
	if d.shape == nil {
		return d.sides
	}
	inner := float64(first.Width) * float64(first.Height) * float64(first.samples)
	sides := d.shape
	for size := 1.0; len(sides) > 0 && size < inner; sides = sides[:len(sides)-1] {
		if size *= float64(sides[len(sides)-1]); size > inner {
			return nil // the description is stale: another program has cropped the image
		}
	}
	return sides
}

// axes returns how many axes the pages run over.
func (d description) axes(first *page) int {
	axes := 0
	for _, side := range d.outer(first) {
		if side > 1 {
			axes++
		}
	}
	return axes
}

// count returns the pages that a file may hold without a directory for each, or 0.
func (d description) count(first *page) int {
	if !d.truncated {
		return d.images
	}
	count := 1
	for _, side := range d.outer(first) {
		count = min(count*side, raster.MaxSide)
	}
	return count
}
