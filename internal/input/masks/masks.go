// Package masks reads an image file as binary masks or as labelled objects, by the rules in
// docs/images.md. axes.go says which frames a file holds, and side.go what is the shape in each.
package masks

import (
	"fmt"
	"slices"
	"sort"
	"sync"

	"xrph/internal/input/raster"
	"xrph/xrphcore"
)

// A Reading is one frame or volume, with how it was read.
type Reading struct {
	Size       xrphcore.Size
	Mask       *xrphcore.Mask // nil with Options.Labels
	Labels     []Label        // with Options.Labels: by ascending value, without the background
	Foreground string         // as used: bright, dark, nonzero, zero, alpha or labels
	Threshold  *float64       // as used; nil if none applied
	Warnings   []string       // in fixed wording, so that they can be grouped

	Steps       []float64 // from the header, one for each axis of Size; 0 where it gives none
	Calibration raster.Calibration
}

// A Label is the pixels of one object. Those of two labels may overlap.
type Label struct {
	Value int64          // never 0
	Name  string         // if the file gives one
	Runs  []xrphcore.Run // maximal, in (z, y, x) order
}

// A File is an image file whose headers have been read. It is safe for concurrent use.
type File struct {
	options Options
	stacks  []*stack
	starts  []int // the number of each stack's first frame, and then the count of frames
	picture bool  // one page of 8 bits or fewer, in a format that is made for viewing

	memory, held int64
	access       func(*decoded) (source, error)
	border       func() border // of all frames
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
	return openArrays(file, o)
}

func openArrays(file *raster.File, o Options) (*File, error) {
	f := &File{options: o, starts: []int{0}, picture: isPicture(file), access: quickest}
	f.border = sync.OnceValue(f.wholeBorder)
	for _, array := range file.Arrays {
		s, err := o.arrange(array)
		if err == nil {
			err = o.checkSize(s.image(0, 0).Layout)
		} else if file.Fault != nil {
			err = file.Fault // damage may be why the axes make no sense
		}
		if err != nil {
			return nil, err
		}
		if f.stacks, f.starts = append(f.stacks, s), append(f.starts, f.Frames()+s.frames()); f.Frames() > raster.MaxSide {
			return nil, errTooManyPages
		}
	}
	if file.Fault != nil {
		return nil, file.Fault
	}
	return f, f.measure()
}

// measure holds every frame against the limits, and finds the memory that the largest needs.
func (f *File) measure() error {
	for frame := range f.Frames() {
		s, i := f.locate(frame)
		image := s.image(i, 0)
		if err := f.options.checkSize(image.Layout); err != nil {
			return err
		}
		f.memory, f.held = max(f.memory, f.options.memory(image, s.layers())), max(f.held, image.Scratch)
	}
	if f.Frames() > 1 {
		f.memory *= 2 // to settle the file's polarity, a frame may wait while others are looked at
	}
	return nil
}

// Frames returns how many frames or volumes the file holds.
func (f *File) Frames() int { return f.starts[len(f.starts)-1] }

// Suffix returns what a frame adds to the file's id, to be a specimen of its own.
func (f *File) Suffix(frame int) string {
	if f.Frames() == 1 && f.options.Stack != asFrames {
		return ""
	}
	return fmt.Sprintf("#%d", frame)
}

// Memory returns the bytes that one Read may need at its peak.
func (f *File) Memory() int64 { return f.memory }

// Held returns the part of Memory that a Read needs whatever the pixels are.
func (f *File) Held() int64 { return f.held }

func (f *File) locate(frame int) (s *stack, within int) {
	i := sort.SearchInts(f.starts, frame+1) - 1
	return f.stacks[i], frame - f.starts[i]
}

// Read decodes a frame, counted from 0. A blank image is an empty mask, not an error. Frames are
// quickest to read in their order.
func (f *File) Read(frame int) (*Reading, error) {
	if frame < 0 || frame >= f.Frames() {
		return nil, fmt.Errorf("there is no frame %d among %d", frame, f.Frames())
	}
	s, i := f.locate(frame)
	read := f.readImage
	if s.layers() > 1 {
		read = f.readLayers
	}
	reading, err := read(s, i)
	if err != nil {
		return nil, err
	}
	reading.Warnings = slices.Concat(s.warnings, reading.Warnings)
	reading.Steps, reading.Calibration = s.steps(), s.Calibration
	return reading, nil
}

func (f *File) readImage(s *stack, frame int) (*Reading, error) {
	r, err := f.newReader(s.image(frame, 0))
	if err != nil {
		return nil, err
	}
	if err := r.read(); err != nil {
		return nil, err
	}
	nameLabels(r.result.Labels, s.Segments)
	return r.result, nil
}
