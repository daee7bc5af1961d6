// Package masks reads an image file as a binary mask or as labelled objects. It tells the format
// from the content, and the foreground from the pixels, by the rules in docs/images.md.
package masks

import (
	"fmt"
	"slices"

	"xrph/internal/input/raster"
	"xrph/xrphcore"
)

// A Reading is one frame or volume, with how it was read.
type Reading struct {
	Size       xrphcore.Size
	Mask       *xrphcore.Mask // nil with Options.Labels
	Labels     []Label        // with Options.Labels: by ascending value, without the background
	Foreground string         // as used: bright, dark, alpha or labels
	Threshold  *float64       // as used; nil if none applied
	Spacing    []float64      // from a NIfTI or NRRD header, one for each axis of Size; else nil
	Warnings   []string       // in fixed wording, so that they can be grouped
}

// A Label is the pixels of one value.
type Label struct {
	Value int64          // never 0
	Runs  []xrphcore.Run // maximal, in (z, y, x) order
}

// A File is an image file whose headers have been read. It is safe for concurrent use.
type File struct {
	options Options
	frames  *raster.File // a page for each frame
	memory  int64
}

// Open reads the headers in data and holds them against the limits. The File keeps data, which
// must not change.
func Open(data []byte, o Options) (*File, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	file, err := openFormat(data, o.Stack != "")
	if err != nil {
		return nil, err
	}
	if err := o.checkSize(file.Page(0).Layout); err != nil {
		return nil, err
	}
	if file.Fault != nil {
		return nil, file.Fault
	}
	if err := arrange(file, o.Stack); err != nil {
		return nil, err
	}
	f := &File{options: o, frames: file}
	for i := range file.Pages {
		frame := file.Page(i)
		if err := o.checkSize(frame.Layout); err != nil {
			return nil, err
		}
		f.memory = max(f.memory, o.memory(frame))
	}
	return f, nil
}

// Frames returns how many frames Read accepts: the pages with Options.Stack "frames", else 1.
func (f *File) Frames() int { return f.frames.Pages }

// Memory returns the bytes that one Read may need at its peak.
func (f *File) Memory() int64 { return f.memory }

// Read decodes a frame, counted from 0. A blank image is an empty mask, not an error.
func (f *File) Read(frame int) (*Reading, error) { return f.read(frame, quickest) }

func (f *File) read(frame int, access func(*decoded) (picture, error)) (*Reading, error) {
	if frame < 0 || frame >= f.Frames() {
		return nil, fmt.Errorf("there is no frame %d among %d", frame, f.Frames())
	}
	image := f.frames.Page(frame)
	rows, err := image.Decode()
	if err != nil {
		return nil, err
	}
	r := reader{Options: f.options, decoded: newDecoded(image.Layout, rows)}
	r.result = &Reading{Size: r.decoded.size, Warnings: slices.Clone(f.frames.Warnings)}
	r.takeSpacing(f.frames.Spacing)
	if r.picture, err = access(r.decoded); err != nil {
		return nil, err
	}
	if err := r.read(); err != nil {
		return nil, err
	}
	return r.result, nil
}
