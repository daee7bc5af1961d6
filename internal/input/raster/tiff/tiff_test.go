package tiff

import (
	"encoding/binary"
	"maps"
	"slices"
	"strings"
	"testing"

	"xrph/internal/input/raster"
	"xrph/internal/input/raster/rastertest"
)

type tags map[uint16]uint32

// build returns a file of one strip: 4 x 2 grey pixels, unless the tags say otherwise.
func build(strip string, changes tags) []byte {
	all := tags{tagWidth: 4, tagHeight: 2, tagBitsPerSample: 8, tagStripOffsets: 8, tagStripByteCounts: uint32(len(strip))}
	maps.Copy(all, changes)
	order := binary.LittleEndian
	data := append(order.AppendUint32([]byte("II*\x00"), uint32(8+len(strip))), strip...)
	data = order.AppendUint16(data, uint16(len(all)))
	for _, tag := range slices.Sorted(maps.Keys(all)) {
		data = order.AppendUint32(append(order.AppendUint16(data, tag), 4, 0, 1, 0, 0, 0), all[tag])
	}
	return order.AppendUint32(data, 0)
}

func open(data []byte) (*raster.File, error) { return Open(data, false) }

func TestSamples(t *testing.T) {
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"packets across rows": {build("\x00a\x80\xfcb\x01cd", tags{tagCompression: packBits}), "abbbbbcd"},
		"signed nibbles":      {build("\x7f\x80\x12\xe0", tags{tagBitsPerSample: 4, tagSampleFormat: 2}), "\x07\xff\xf8\x00\x01\x02\xfe\x00"},
		"24 bits":             {build("abcdef", tags{tagWidth: 1, tagBitsPerSample: 24}), "abc\x00def\x00"},
		"low bit first":       {build("\x01\x03", tags{tagBitsPerSample: 1, tagFillOrder: 2}), "\x80\xc0"},
		"a sparse strip":      {build("", tags{tagStripOffsets: 0}), string(make([]byte, 8))},
	} {
		if got, err := rastertest.Pixels(open, c.data); err != nil || string(got) != c.want {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	looped := build("abcdefgh", nil)
	looped[len(looped)-4] = 16
	for want, data := range map[string][]byte{
		"LZMA":            build("", tags{tagCompression: 34925}),
		"CMYK":            build("", tags{tagPhotometric: 5}),
		"sample format 6": build("", tags{tagSampleFormat: 6}),
		"tiles of":        build("", tags{tagTileWidth: 1 << 30, tagTileHeight: 1 << 30}),
		"too few strips":  build("abcdefgh", tags{tagRowsPerStrip: 1}),
		"cut off":         build("abcdefg", nil),
		"loop":            looped,
	} {
		if _, err := rastertest.Pixels(open, data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}

func TestAxesOfAStack(t *testing.T) {
	first := &page{Layout: raster.Layout{Width: 4, Height: 2}, samples: 1}
	for text, want := range map[string]int{
		"ImageJ=1.54\nimages=6\nslices=6\n":                     1,
		"ImageJ=1.54\nimages=6\nchannels=2\nslices=3\n":         2,
		`<OME><Image ID="0"><Pixels SizeT="7" SizeZ="5">`:       2,
		`<OME><Pixels SizeC="3" SizeZ="5" SamplesPerPixel="3">`: 1,
		`{"shape": [1, 5, 2, 4]}`:                               1,
		`{"shape": [3, 5, 2, 4]}`:                               2,
	} {
		if got := describe(text).axes(first); got != want {
			t.Errorf("%q: %d axes, want %d", text, got, want)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(build("abcdefgh", tags{tagSamplesPerPixel: 2, tagPlanar: 2, tagExtraSamples: 2, tagTileWidth: 2, tagTileHeight: 1}))
	rastertest.Fuzz(f, Match, func(data []byte) (*raster.File, error) { return Open(data, len(data)%2 == 0) })
}
