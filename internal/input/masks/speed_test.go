package masks

import (
	"bytes"
	"image"
	"image/color"
	_ "image/gif" // registers the decoder to compare with
	"image/png"
	"testing"

	_ "golang.org/x/image/tiff" // registers the decoder to compare with
)

// BenchmarkRead times Open and Read beside the standard decoders, which only decode.
func BenchmarkRead(b *testing.B) {
	files := func(set string) (all [][]byte) {
		for _, path := range realFiles(b, set) {
			all = append(all, load(b, path))
		}
		return all
	}
	vessels, _, err := image.Decode(bytes.NewReader(realFile(b, "hrf/01_h.tif")))
	if err != nil {
		b.Fatal(err)
	}
	grey := vessels.(*image.Gray)
	bilevel := image.NewPaletted(grey.Rect, blackAndWhite)
	for i, v := range grey.Pix {
		bilevel.Pix[i] = v / 255
	}
	for _, set := range []struct {
		name  string
		files [][]byte
	}{
		{"mpeg7", files("mpeg7")}, {"hrf", files("hrf")}, {"drive", files("drive")}, {"leaf-venation", files("leaf-venation")},
		{"grey-png", [][]byte{encodePNG(b, grey)}}, {"one-bit-png", [][]byte{encodePNG(b, bilevel)}},
	} {
		b.Run(set.name+"/xrph", each(set.files, func(data []byte) error { return readAll(data, Defaults()) }))
		b.Run(set.name+"/standard", each(set.files, func(data []byte) error {
			_, _, err := image.Decode(bytes.NewReader(data))
			return err
		}))
	}
}

func each(files [][]byte, read func([]byte) error) func(*testing.B) {
	return func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			for _, data := range files {
				if err := read(data); err != nil {
					b.Fatal(err)
				}
			}
		}
	}
}

var blackAndWhite = color.Palette{color.Black, color.White}

func encodePNG(t testing.TB, picture image.Image) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}
