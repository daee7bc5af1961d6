package inflate

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"math/rand/v2"
	"testing"
)

// sample mixes runs, repeats from near and far, and bytes skewed enough to get long codes.
func sample(size int) []byte {
	random := rand.New(rand.NewPCG(1, uint64(size)))
	data := []byte{0}
	for len(data) < size {
		distance := 1 + random.IntN(min(len(data), 1<<random.IntN(16)))
		for range random.IntN(1 << random.IntN(10)) {
			data = append(data, data[len(data)-distance])
		}
		for range random.IntN(30) {
			data = append(data, byte(8*random.ExpFloat64()))
		}
	}
	return data[:size]
}

func deflate(t testing.TB, data []byte, level int) []byte {
	t.Helper()
	var out bytes.Buffer
	w, err := flate.NewWriter(&out, level)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := w.Write(data); errors.Join(err, w.Close()) != nil {
		t.Fatal("deflating failed")
	}
	return out.Bytes()
}

func TestEveryLevelRoundTrips(t *testing.T) {
	r := new(Reader)
	for _, size := range []int{0, 1, 20, 3000, 3 * batch} {
		for _, level := range []int{flate.HuffmanOnly, flate.NoCompression, flate.BestSpeed, flate.DefaultCompression} {
			want := sample(size)
			stream := deflate(t, want, level)
			r.Reset(stream)
			if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, want) {
				t.Errorf("%d bytes at level %d: got %d, %v", size, level, len(got), err)
			}
			r.Reset(stream[:len(stream)/2])
			if got, err := io.ReadAll(r); err == nil || !bytes.HasPrefix(want, got) {
				t.Errorf("%d bytes at level %d, cut off: got %d, %v", size, level, len(got), err)
			}
		}
	}
}

// FuzzReader holds the reader to the standard one, on whatever that accepts.
func FuzzReader(f *testing.F) {
	for _, size := range []int{20, 600} {
		f.Add(deflate(f, sample(size), flate.NoCompression))
		f.Add(deflate(f, sample(size), flate.DefaultCompression))
	}
	r := new(Reader)
	f.Fuzz(func(t *testing.T, stream []byte) {
		r.Reset(stream)
		got, err := io.ReadAll(r)
		want, plainErr := io.ReadAll(flate.NewReader(bytes.NewReader(stream)))
		if plainErr == nil && (err != nil || !bytes.Equal(got, want)) {
			t.Errorf("got %d bytes and %v, want %d", len(got), err, len(want))
		}
		if err == nil && errors.Is(plainErr, io.ErrUnexpectedEOF) {
			t.Error("a stream that is cut off was accepted")
		}
	})
}
