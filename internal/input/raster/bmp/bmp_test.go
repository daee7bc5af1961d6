package bmp

import (
	"bytes"
	"encoding/binary"
	"testing"

	"xrph/internal/input/raster/rastertest"
)

// runCoded returns a bitmap of 5 x 3 pixels and 16 colours.
func runCoded(bits, compression uint32, commands string) []byte {
	const offset = fileHeaderSize + infoHeaderSize + 16*4
	data := []byte("BM")
	for _, field := range []uint32{0, 0, offset, infoHeaderSize, 5, 3, bits<<16 | 1, compression, 0, 0, 0, 16, 0} {
		data = binary.LittleEndian.AppendUint32(data, field)
	}
	return append(append(data, make([]byte, 16*4)...), commands...)
}

// From the bottom row up, each has a run and literals, a jump over the middle row, and a short run.
var (
	eightBitRuns = runCoded(8, rle8, "\x02\x07\x00\x03\x01\x02\x03\x00\x00\x00"+"\x00\x02\x02\x01"+"\x02\x09\x00\x01")
	fourBitRuns  = runCoded(4, rle4, "\x02\x77\x00\x03\x12\x30\x00\x00"+"\x00\x02\x02\x01"+"\x02\x99\x00\x01")
)

func TestRunLengths(t *testing.T) {
	want := []byte{
		0, 0, 9, 9, 0,
		0, 0, 0, 0, 0,
		7, 7, 1, 2, 3,
	}
	for _, data := range [][]byte{eightBitRuns, fourBitRuns} {
		if got, err := rastertest.Pixels(Open, data); err != nil || !bytes.Equal(got, want) {
			t.Errorf("got %v, %v", got, err)
		}
		if _, err := rastertest.Pixels(Open, data[:len(data)-4]); err == nil {
			t.Error("a cut-off file was read")
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(eightBitRuns)
	f.Add(fourBitRuns)
	f.Add(runCoded(16, bitFields, string(make([]byte, 36))))
	rastertest.Fuzz(f, Match, Open)
}
