package raster

import (
	"io"
	"slices"
	"sync"
)

// Flat describes an array whose samples follow one another, as they are or in a compressed stream.
type Flat struct {
	Layout              // of the samples, which are whole bytes. Its sides and channels are not used
	Axes         []Axis // slowest first, unless FastestFirst is set
	FastestFirst bool

	Bytes   []byte
	Stream  func() (io.Reader, error) // in place of Bytes; each call starts afresh
	Most    int                       // bytes that the stream can yield; 0 if that is not known
	Scratch int64                     // bytes that an open stream holds
}

// MostInflated returns the most bytes that Deflate can have packed into data.
func MostInflated(data []byte) int { return 1032*len(data) + 1 }

// File returns the file that holds just this array.
func (f Flat) File() (*File, error) {
	for _, axis := range f.Axes {
		if err := CheckSides(axis.Length); err != nil {
			return nil, err
		}
	}
	order := make([]int, len(f.Axes))
	for i := range order {
		order[i] = i
	}
	if f.FastestFirst {
		slices.Reverse(order)
	}
	file := Of(Array{Axes: f.Axes, Cut: (&store{Flat: f, order: order}).cut})
	if size := f.Size(); f.Stream == nil && size > len(f.Bytes) || f.Most > 0 && size > f.Most {
		file.Fault = ErrCutOff
	}
	return file, nil
}

// Size returns the bytes of all samples.
func (f Flat) Size() int { return Count(f.Axes) * f.Bits / 8 }

// A store cuts sections out of a flat array. Taking them all, in order, costs one pass over it.
type store struct {
	Flat
	order []int // of the axes as they are stored, slowest first

	mu        sync.Mutex
	stream    io.Reader // kept open between sections
	position  int       // of the stream
	copy      []byte    // the whole array, with its axes in the order of copyOrder
	copyOrder []int
}

func (s *store) cut(section Section) Image {
	image := Image{Layout: section.layout(s.Layout, s.Axes), Scratch: s.Scratch}
	// In this order of the axes, the section is one stretch of bytes.
	order := append(slices.DeleteFunc(slices.Clone(s.order), func(i int) bool { return section[i] < 0 }), section.running()...)
	start, size := 0, s.Bits/8
	for _, i := range order {
		if start = start*s.Axes[i].Length + max(section[i], 0); section[i] < 0 {
			size = min(size, 1<<38) * s.Axes[i].Length
		}
	}
	start *= s.Bits / 8
	layout := image.Layout
	held := func(load func() ([]byte, error)) func() (Rows, error) {
		return func() (Rows, error) {
			pixels, err := load()
			return Held(layout, pixels), err
		}
	}
	switch {
	case !slices.Equal(s.moving(order), s.moving(s.order)):
		image.Scratch += int64(s.Size())
		if s.Stream != nil {
			image.Scratch += int64(s.Size())
		}
		image.Decode = held(func() ([]byte, error) { return s.reordered(order, start, size) })
	case s.Stream == nil:
		image.Decode = held(func() ([]byte, error) { return Slice(s.Bytes, start, size) })
	case size == s.Size():
		image.Decode = Streamed(func(yield func([]byte) error) error { return s.streamRows(layout, yield) })
	default:
		image.Scratch += int64(size)
		image.Decode = held(func() ([]byte, error) {
			s.mu.Lock()
			defer s.mu.Unlock()
			return s.read(start, size)
		})
	}
	return image
}

// moving leaves out the axes of length 1, whose place in an order makes no difference.
func (s *store) moving(order []int) []int {
	return slices.DeleteFunc(slices.Clone(order), func(i int) bool { return s.Axes[i].Length == 1 })
}

func (s *store) streamRows(l Layout, yield func([]byte) error) error {
	r, err := s.Stream()
	if err != nil {
		return Broken(err)
	}
	if err := ReadRows(l, r, yield); err != nil {
		return err
	}
	return Finish(r)
}

// read returns some of the stored bytes. The stream starts afresh only if they lie behind it.
func (s *store) read(start, size int) (stretch []byte, err error) {
	if s.Stream == nil {
		return Slice(s.Bytes, start, size)
	}
	r, position := s.stream, s.position
	s.stream = nil // until this read has gone well
	if r == nil || start < position {
		if r, err = s.Stream(); err != nil {
			return nil, Broken(err)
		}
		position = 0
	}
	if _, err := io.CopyN(io.Discard, r, int64(start-position)); err != nil {
		return nil, Broken(err)
	}
	stretch = make([]byte, size)
	if _, err := io.ReadFull(r, stretch); err != nil {
		return nil, Broken(err)
	}
	if start+size == s.Size() {
		return stretch, Finish(r)
	}
	s.stream, s.position = r, start+size
	return stretch, nil
}

// reordered returns some of the bytes that the array has with its axes in another order.
func (s *store) reordered(order []int, start, size int) ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !slices.Equal(order, s.copyOrder) {
		stored, err := s.read(0, s.Size())
		if err != nil {
			return nil, err
		}
		s.copy, s.copyOrder = transpose(stored, s.Bits/8, s.Axes, s.moving(s.order), s.moving(order)), order
	}
	return Slice(s.copy, start, size)
}
