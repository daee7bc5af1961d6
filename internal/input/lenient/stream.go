package lenient

import (
	"bytes"
	"encoding/json"
	"errors"
	"iter"
)

// Each is a JSON array whose elements go to a function one by one, and so are never held together.
type Each[T any] func(T) error

// UnmarshalJSON takes null for an empty array.
func (visit Each[T]) UnmarshalJSON(data []byte) error {
	d := json.NewDecoder(bytes.NewReader(data))
	if first, err := d.Token(); err != nil || first == nil {
		return err
	} else if first != json.Delim('[') {
		return errors.New("a list was expected")
	}
	for d.More() {
		var element T
		if err := d.Decode(&element); err != nil {
			return err
		}
		if err := visit(element); err != nil {
			return err
		}
	}
	return nil
}

// Start returns data from its first value on.
func Start(data []byte) []byte {
	return bytes.TrimLeft(bytes.TrimPrefix(data, []byte("\xef\xbb\xbf")), " \t\r\n")
}

// Keys yields the keys of the object that data starts with, or of the first one in the array that
// it starts with, each with the first byte of its value. It goes as far as data does.
func Keys(data []byte) iter.Seq2[string, byte] {
	return func(yield func(string, byte) bool) {
		rest, isObject := bytes.CutPrefix(Start(bytes.TrimPrefix(Start(data), []byte("["))), []byte("{"))
		for depth := 1; isObject && depth > 0 && len(rest) > 0; {
			n, _ := token(rest)
			word := rest[:n]
			switch rest = rest[n:]; word[0] {
			case '{', '[':
				depth++
			case '}', ']':
				depth--
			case '"':
				if value, isKey := bytes.CutPrefix(Start(rest), []byte(":")); isKey && depth == 1 && len(Start(value)) > 0 {
					isObject = yield(string(word[1:n-1]), Start(value)[0])
				}
			}
		}
	}
}

// IsJSON reports whether data starts as an object or an array does.
func IsJSON(data []byte) bool {
	return bytes.HasPrefix(Start(data), []byte("{")) || IsList(data)
}

// IsList reports whether data starts as an array does.
func IsList(data []byte) bool { return bytes.HasPrefix(Start(data), []byte("[")) }
