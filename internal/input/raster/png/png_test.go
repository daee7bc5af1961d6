package png

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"testing"

	"xrph/internal/input/raster"
	"xrph/internal/input/raster/rastertest"
)

// plainUnfilter is the specification's own account of the filters.
func plainUnfilter(filter byte, row, above []byte, step int) {
	for i := range row {
		var left, corner byte
		if i >= step {
			left, corner = row[i-step], above[i-step]
		}
		distance := func(to byte) int {
			d := int(left) + int(above[i]) - int(corner) - int(to)
			return max(d, -d)
		}
		nearest := slices.MinFunc([]byte{left, above[i], corner}, func(a, b byte) int { return distance(a) - distance(b) })
		row[i] += []byte{0, left, above[i], byte((int(left) + int(above[i])) / 2), nearest}[filter]
	}
}

func TestUnfilterEqualsItsPlainTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sparse := func(size int) []byte {
		row := make([]byte, size)
		for range random.IntN(1 << random.IntN(8)) {
			row[random.IntN(size)] = byte(random.IntN(256))
		}
		return row
	}
	for range 5000 {
		filter, step := byte(random.IntN(5)), 1+random.IntN(8)
		above := sparse(step * (1 + random.IntN(150)))
		plainUnfilter(filterSub, above, above, step) // makes flat stretches
		got := sparse(len(above))
		want := slices.Clone(got)
		plainUnfilter(filter, want, above, step)
		if err := unfilter(filter, got, above, step); err != nil || !bytes.Equal(got, want) {
			t.Fatalf("filter %d, step %d: %v\ngot  %v\nwant %v", filter, step, err, got, want)
		}
	}
}

// withChecksums returns data with the checksum of each chunk made right.
func withChecksums(data []byte) []byte {
	data = slices.Clone(data)
	for rest := data[min(8, len(data)):]; len(rest) >= 12; {
		end := 8 + int(binary.BigEndian.Uint32(rest))
		if end+4 > len(rest) {
			break
		}
		binary.BigEndian.PutUint32(rest[end:], crc32.ChecksumIEEE(rest[4:end]))
		rest = rest[end+4:]
	}
	return data
}

// interlaced is 3 x 3 pixels, numbered from 1 in reading order, in one uncompressed block.
const interlaced = signature + "\x00\x00\x00\x0dIHDR\x00\x00\x00\x03\x00\x00\x00\x03\x08\x00\x00\x00\x01...." +
	"\x00\x00\x00\x16IDAT\x78\x01\x01\x0f\x00\xf0\xff" + "\x00\x01" + "\x00\x03" + "\x00\x07\x09" + "\x00\x02\x00\x08" + "\x00\x04\x05\x06...." +
	"\x00\x00\x00\x00IEND...."

func TestInterlacedPassesAreWoven(t *testing.T) {
	got, err := rastertest.Pixels(Open, withChecksums([]byte(interlaced)))
	if want := []byte{1, 2, 3, 4, 5, 6, 7, 8, 9}; err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAnyChangedByteIsNoticed(t *testing.T) {
	for i := len(signature); i < len(interlaced); i++ {
		data := withChecksums([]byte(interlaced))
		data[i] ^= 1
		if _, err := rastertest.Pixels(Open, data); err == nil {
			t.Errorf("byte %d", i)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add([]byte(interlaced))
	rastertest.Fuzz(f, Match, func(data []byte) (*raster.File, error) { return Open(withChecksums(data)) })
}
