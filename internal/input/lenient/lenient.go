// Package lenient reads JSON as Python and QuPath write it, and at any size.
package lenient

import (
	"bytes"
	"encoding/json"
)

// JSON drops a byte order mark, and puts null for each bare NaN and Infinity. A Zarr fill value
// never is one, since the format has them quoted. JSON leaves data as it is.
func JSON(data []byte) []byte {
	data = bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))
	if !bytes.Contains(data, []byte("NaN")) && !bytes.Contains(data, []byte("Infinity")) {
		return data
	}
	mended := make([]byte, 0, len(data))
	for len(data) > 0 {
		n, finite := token(data)
		if finite {
			mended = append(mended, data[:n]...)
		} else {
			mended = append(mended, "null"...)
		}
		data = data[n:]
	}
	return mended
}

// token returns the length of the string or the bare word that data starts with, or else 1.
func token(data []byte) (n int, finite bool) {
	for _, word := range []string{"NaN", "Infinity", "-Infinity"} {
		if data[0] == word[0] && bytes.HasPrefix(data, []byte(word)) {
			return len(word), false
		}
	}
	if data[0] != '"' {
		return 1, true
	}
	for n = 1; n < len(data) && data[n] != '"'; n++ {
		if data[n] == '\\' {
			n++
		}
	}
	return min(n+1, len(data)), true
}

// A Word is a string that some writers store as a number. Any other value leaves it empty.
type Word string

// UnmarshalJSON keeps a number as it is written.
func (w *Word) UnmarshalJSON(data []byte) error {
	switch c := data[0]; {
	case c == '"':
		return json.Unmarshal(data, (*string)(w))
	case c == '-' || '0' <= c && c <= '9':
		*w = Word(data)
	}
	return nil
}
