package raster

import (
	"bytes"
	"fmt"
	"io"
	"reflect"
	"slices"
)

// PageAxes returns the axes of one page.
func PageAxes(l Layout) []Axis {
	axes := []Axis{{Name: Y, Length: l.Height}, {Name: X, Length: l.Width}}
	if l.Channels > 1 {
		axes = append(axes, Axis{Name: Colours, Length: l.Channels})
	}
	return axes
}

// Paged returns an array that is stored as 2D pages. Y, X and Colours lie within a page, and the
// pages run over the other axes, slowest first.
func Paged(axes []Axis, page func(i int) Image) Array {
	b := &book{axes: axes, page: page, y: Find(axes, Y), x: Find(axes, X), colours: Find(axes, Colours)}
	for i := range axes {
		if i != b.y && i != b.x && i != b.colours {
			b.outer = append(b.outer, i)
		}
	}
	samples := page(0).Layout
	samples.Bits, samples.Clear = max(samples.Bits, 8), nil
	pages := Count(axes) / Count(PageAxes(samples))
	b.whole = &store{
		Flat:  Flat{Layout: samples, Axes: axes, Stream: func() (io.Reader, error) { return joined(pages, page) }},
		order: slices.DeleteFunc(append(slices.Clone(b.outer), b.y, b.x, b.colours), func(i int) bool { return i < 0 }),
	}
	b.whole.Scratch = int64(b.whole.Size())
	return Array{Axes: slices.Clone(axes), Cut: b.cut}
}

// A book is the pages of an array.
type book struct {
	axes          []Axis
	page          func(i int) Image
	y, x, colours int
	outer         []int
	whole         *store // for sections that cut across the pages
}

func (b *book) cut(s Section) Image {
	colours, z := slices.Index(s, Along(Colours)), slices.Index(s, Along(Z))
	switch {
	case s[b.y] != Along(Y) || s[b.x] != Along(X) || colours >= 0 && colours != b.colours:
		return b.whole.cut(s)
	case z < 0:
		return b.plane(s)
	}
	return piled(b.axes[z].Length, func(i int) Image {
		slice := slices.Clone(s)
		slice[z] = i
		return b.plane(slice)
	})
}

func (b *book) plane(s Section) Image {
	n := 0
	for _, i := range b.outer {
		n = n*b.axes[i].Length + s[i]
	}
	if b.colours < 0 || s[b.colours] < 0 {
		return b.page(n)
	}
	return b.page(n).channel(s[b.colours])
}

// piled returns the volume that has these slices.
func piled(depth int, slice func(z int) Image) Image {
	volume := slice(0)
	first := volume.Layout
	volume.Depth = depth
	volume.Scratch = max(volume.Scratch, slice(depth-1).Scratch)
	volume.Decode = Streamed(func(yield func([]byte) error) error {
		for z := range depth {
			page := slice(z)
			if !reflect.DeepEqual(page.Layout, first) {
				return fmt.Errorf("page %d differs from page 0 in size, type or palette, so they are no one volume: use --stack frames", z)
			}
			if err := page.each(yield); err != nil {
				return err
			}
		}
		return nil
	})
	return volume
}

// joined returns the rows of some images as one stream, with single bits unpacked.
func joined(count int, image func(i int) Image) (io.Reader, error) {
	var all bytes.Buffer
	first := image(0).Layout
	all.Grow(count * first.Height * first.Width * first.PixelBytes())
	err := piled(count, image).unpacked().each(func(row []byte) error {
		all.Write(row)
		return nil
	})
	return &all, err
}
