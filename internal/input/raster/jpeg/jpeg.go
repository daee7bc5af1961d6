// Package jpeg reads the brightness of JPEG files, through the standard decoder.
package jpeg

import (
	"bytes"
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
	return raster.Of(raster.Image{
		Layout:  layout,
		Scratch: int64(perPixel) * int64(config.Width+16) * int64(config.Height+16),
		Decode:  func() (raster.Rows, error) { return decode(data, layout) },
	}), nil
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
