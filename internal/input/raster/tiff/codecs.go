package tiff

import (
	"bytes"
	"cmp"
	oldlzw "compress/lzw"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"sync"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"

	"xrph/internal/input/raster"
	"xrph/internal/input/raster/fax"
	"xrph/internal/input/raster/jpeg"
)

// The compressions that are read.
const (
	uncompressed = 1
	faxRuns      = 2
	faxGroup3    = 3
	faxGroup4    = 4
	lzwCoded     = 5
	jpegCoded    = 7
	deflate      = 8
	packBits     = 32773
	oldDeflate   = 32946
	oldZstd      = 34926
	zstdCoded    = 50000
)

// maxZstdWindow is what the highest level of zstd uses.
const maxZstdWindow = 1 << 27

func isFax(compression int) bool { return compression >= faxRuns && compression <= faxGroup4 }

func (p *page) checkCompression() error {
	switch p.compression {
	case uncompressed, packBits:
		// With these, tifffile applies a predictor, but libtiff only keeps the tag.
		if !bytes.HasPrefix(p.field(tagSoftware).bytes, []byte("tifffile")) {
			p.predictor = noPredictor
		}
		return nil
	case lzwCoded, deflate, oldDeflate, zstdCoded, oldZstd:
		return nil
	case faxRuns, faxGroup3, faxGroup4:
		if p.storedBits != 1 || p.samples != 1 {
			return raster.Damaged("CCITT coding of more than one bit a pixel")
		}
		return nil
	case jpegCoded:
		if p.storedBits != 8 || p.planar || p.samples != 1 && p.samples != 3 {
			return raster.Unsupported("TIFF compression JPEG, other than 8-bit grey or interleaved colour,")
		}
		return nil
	}
	names := map[int]string{
		6: "old-style JPEG", 32766: "NeXT", 32771: "CCITT RLEW", 32809: "ThunderScan", 32909: "PixarLog",
		33003: "JPEG 2000", 33005: "JPEG 2000", 34712: "JPEG 2000", 34661: "JBIG", 34676: "SGILog", 34677: "SGILog24",
		34887: "LERC", 34925: "LZMA", 34933: "PNG", 34934: "JPEG XR", 22610: "JPEG XR", 50001: "WebP",
		50002: "JPEG XL", 52546: "JPEG XL",
	}
	return raster.Unsupported("TIFF compression %s", cmp.Or(names[p.compression], fmt.Sprint(p.compression)))
}

// codecScratch returns the bytes that decompressing a chunk may hold.
func (p *page) codecScratch() int64 {
	var scratch int64
	if p.lowBitFirst {
		scratch = int64(len(p.data))
	}
	size := int64(p.chunkHeight) * int64(p.storedRowBytes())
	switch p.compression {
	case jpegCoded:
		scratch += 26 * int64(p.chunkWidth+16) * int64(p.chunkHeight+16)
	case zstdCoded, oldZstd:
		scratch += 2 * min(size, maxZstdWindow)
	case faxRuns, faxGroup3, faxGroup4:
		scratch += 16 * int64(p.chunkWidth)
	}
	return scratch
}

// codecs holds the decompressors that one chunk hands on to the next.
type codecs struct {
	source   bytes.Reader
	unpacker unpacker
	zlib     io.ReadCloser
	zstd     *zstd.Decoder
}

var zlibReaders sync.Pool

func (c *codecs) release() {
	c.source.Reset(nil)
	if c.zlib != nil {
		zlibReaders.Put(c.zlib)
	}
	if c.zstd != nil {
		c.zstd.Close()
	}
}

// open returns the decompressed bytes of a chunk. They are valid until the next call.
func (c *codecs) open(p *page, data []byte) (io.Reader, error) {
	if p.lowBitFirst && p.compression != jpegCoded {
		data = slices.Clone(data)
		for i, b := range data {
			data[i] = bits.Reverse8(b)
		}
	}
	c.source.Reset(data)
	switch p.compression {
	case packBits:
		c.unpacker = unpacker{data: data}
		return &c.unpacker, nil
	case lzwCoded:
		if len(data) >= 2 && data[0] == 0 && data[1]&1 == 1 { // a clear code in the bit order before TIFF 5
			return oldlzw.NewReader(&c.source, oldlzw.LSB, 8), nil
		}
		return lzw.NewReader(&c.source, lzw.MSB, 8), nil
	case deflate, oldDeflate:
		return c.openZlib()
	case zstdCoded, oldZstd:
		return c.openZstd()
	case faxRuns, faxGroup3, faxGroup4:
		return fax.NewReader(data, p.faxCoding(), p.chunkWidth), nil
	case jpegCoded:
		return p.decodeJPEG(data)
	}
	return &c.source, nil
}

func (c *codecs) openZlib() (r io.Reader, err error) {
	if c.zlib == nil {
		c.zlib, _ = zlibReaders.Get().(io.ReadCloser)
	}
	if c.zlib == nil {
		c.zlib, err = zlib.NewReader(&c.source)
		return c.zlib, raster.Broken(err)
	}
	return c.zlib, raster.Broken(c.zlib.(zlib.Resetter).Reset(&c.source, nil))
}

func (c *codecs) openZstd() (r io.Reader, err error) {
	if c.zstd == nil {
		c.zstd, err = zstd.NewReader(&c.source, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
		return c.zstd, raster.Broken(err)
	}
	return c.zstd, raster.Broken(c.zstd.Reset(&c.source))
}

func (p *page) faxCoding() fax.Coding {
	switch {
	case p.compression == faxRuns:
		return fax.Runs
	case p.compression == faxGroup4:
		return fax.Group4
	case p.value(tagT4Options, 0)&1 == 1:
		return fax.Group3Mixed
	}
	return fax.Group3
}

// decodeJPEG completes a chunk with the tables that all chunks share, and returns its brightness.
func (p *page) decodeJPEG(data []byte) (io.Reader, error) {
	const start, end = "\xff\xd8", "\xff\xd9"
	stream := []byte(start)
	if p.photometric == rgb {
		stream = append(stream, "\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x00"...) // says: not YCbCr
	}
	stream = append(stream, bytes.TrimSuffix(bytes.TrimPrefix(p.field(tagJPEGTables).bytes, []byte(start)), []byte(end))...)
	file, err := jpeg.Open(append(stream, bytes.TrimPrefix(data, []byte(start))...))
	if err != nil {
		return nil, err
	}
	chunk := file.Arrays[0].Cut(raster.Section{raster.Along(raster.Y), raster.Along(raster.X)})
	if chunk.Width != p.chunkWidth || chunk.Height > p.chunkHeight+16 {
		return nil, raster.Damaged("a JPEG strip or tile of the wrong size")
	}
	rows, err := chunk.Decode()
	if err != nil {
		return nil, err
	}
	pixels := bytes.NewBuffer(make([]byte, 0, chunk.Width*chunk.Height))
	return pixels, rows(func(row []byte) error {
		_, err := pixels.Write(row)
		return err
	})
}
