package fax

import (
	"bytes"
	"io"
	"testing"
)

// Two rows of ..###... in Group 4. The first is horizontal (001), 2 white (0111), 3 black (10), and
// a change under the row's end (1). The second has three changes under those of the first (111).
var twoRows = []byte{0b001_0111_1, 0b0_1_111_000}

func TestGroup4(t *testing.T) {
	got := make([]byte, 2)
	if _, err := io.ReadFull(NewReader(twoRows, Group4, 8), got); err != nil || !bytes.Equal(got, []byte{0b00111000, 0b00111000}) {
		t.Errorf("got %08b, %v", got, err)
	}
	if _, err := io.ReadFull(NewReader(twoRows[:1], Group4, 8), got); err == nil {
		t.Error("cut-off data was read")
	}
}

func FuzzReader(f *testing.F) {
	f.Add(twoRows, uint8(Group4), uint16(7))
	f.Add([]byte{0, 0b0001_0111, 0b10_1000_00}, uint8(Group3), uint16(7))
	f.Fuzz(func(t *testing.T, data []byte, coding uint8, last uint16) {
		width := int(last) + 1
		n, err := io.Copy(io.Discard, NewReader(data, Coding(coding%4), width))
		if size := int64(width+7) / 8; err == nil || n%size != 0 || n/size > int64(8*len(data)) {
			t.Errorf("%d bytes in rows of %d, then %v", n, size, err)
		}
	})
}
