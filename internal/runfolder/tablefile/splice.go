package tablefile

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"
)

// A Span is consecutive rows of a file, all of one specimen.
type Span struct {
	Specimen    string
	File        *File
	First, Rows int64
}

// BySpecimen cuts a file into spans.
func BySpecimen(file *File) (spans []Span, err error) {
	var at int64
	err = Scan(file, []string{"specimen"}, func(row []parquet.Value) {
		if specimen, n := row[0].ByteArray(), len(spans); n == 0 || spans[n-1].Specimen != string(specimen) {
			spans = append(spans, Span{Specimen: string(specimen), File: file, First: at})
		}
		spans[len(spans)-1].Rows++
		at++
	})
	return spans, err
}

// Splice writes the spans' rows in order. A column that a span's file lacks is null.
func (w *Writer) Splice(spans []Span) error {
	var cursors []*cursor
	defer func() {
		for _, c := range cursors {
			_ = c.reader.Close() // it only read
		}
	}()
	batch := make([]parquet.Row, 256)
	for _, s := range spans {
		c, err := w.cursorAt(s, &cursors)
		for end := s.First + s.Rows; err == nil && c.at < end; {
			var n int
			n, err = c.reader.ReadRows(batch[:min(end-c.at, int64(len(batch)))])
			if c.at += int64(n); n > 0 && (err == nil || errors.Is(err, io.EOF)) {
				err = w.wrote(w.file.WriteRows(batch[:n]))
			} else {
				err = cmp.Or(err, io.ErrUnexpectedEOF)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A cursor is a place in a file. A seek decodes a page of every column, so cursors are kept where
// they stopped: frames 0, 1, 10, 11, 2 and so on need only one for each number of digits.
type cursor struct {
	file   *File
	reader *parquet.GenericReader[any]
	at     int64
}

const mostCursors = 8

// cursorAt keeps the most recently used cursor last.
func (w *Writer) cursorAt(s Span, cursors *[]*cursor) (*cursor, error) {
	i := slices.IndexFunc(*cursors, func(c *cursor) bool { return c.file == s.File && c.at == s.First })
	if i >= 0 {
		c := (*cursors)[i]
		*cursors = append(slices.Delete(*cursors, i, i+1), c)
		return c, nil
	}
	if len(*cursors) == mostCursors {
		_ = (*cursors)[0].reader.Close() // it only read
		*cursors = slices.Delete(*cursors, 0, 1)
	}
	c := &cursor{s.File, parquet.NewGenericReader[any](s.File, w.file.Schema()), s.First}
	*cursors = append(*cursors, c)
	return c, c.reader.SeekToRow(s.First)
}
