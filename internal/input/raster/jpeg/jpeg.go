// Package jpeg reads the brightness of JPEG files, through the standard decoder.
package jpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"

	"xrph/internal/input/raster"
)

// Match reports whether data starts as a JPEG file does.
func Match(data []byte) bool { return bytes.HasPrefix(data, []byte("\xff\xd8\xff")) }

// Open reads the header of a JPEG file.
func Open(data []byte) (*raster.File, error) {
	config, err := jpeg.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, explain(err)
	}
	if err := raster.CheckSides(config.Width, config.Height); err != nil {
		return nil, err
	}
	layout := raster.Layout{Width: config.Width, Height: config.Height, Sample: raster.Sample{Bits: 8}, Channels: 1, Lossy: true}
	perPixel := 25 // four planes, a progressive file's 32-bit coefficients, and the converted copies
	if config.ColorModel == color.GrayModel {
		perPixel = 6
	}
	file := raster.Picture(raster.Image{
		Layout:  layout,
		Scratch: int64(perPixel) * int64(config.Width+16) * int64(config.Height+16),
		Decode:  func() (raster.Rows, error) { return decode(data, layout) },
	})
	file.Arrays[0].Scanned(density(data))
	return file, nil
}

// density returns the pixels across and down in a length, from the JFIF segment.
func density(data []byte) (across, down float64, length raster.Length) {
	if len(data) < 18 || string(data[6:11]) != "JFIF\x00" {
		return 0, 0, length
	}
	length = map[byte]raster.Length{1: raster.Inch, 2: raster.Centimetre}[data[13]]
	return float64(binary.BigEndian.Uint16(data[14:])), float64(binary.BigEndian.Uint16(data[16:])), length
}

func decode(data []byte, layout raster.Layout) (raster.Rows, error) {
	picture, err := jpeg.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, explain(err)
	}
	pixels, stride := brightness(picture)
	return func(yield func([]byte) error) error {
		for y := range layout.Height {
			if err := yield(pixels[y*stride:][:layout.Width]); err != nil {
				return err
			}
		}
		return nil
	}, nil
}

func brightness(picture image.Image) (pixels []byte, stride int) {
	switch p := picture.(type) {
	case *image.Gray:
		return p.Pix, p.Stride
	case *image.YCbCr:
		return p.Y, p.YStride
	}
	grey := image.NewGray(picture.Bounds())
	draw.Draw(grey, grey.Rect, picture, image.Point{}, draw.Src)
	return grey.Pix, grey.Stride
}

func explain(err error) error {
	if feature, ok := errors.AsType[jpeg.UnsupportedError](err); ok {
		return raster.Unsupported("JPEG that is not 8-bit baseline or progressive (its %s)", string(feature))
	}
	return raster.Broken(err)
}
