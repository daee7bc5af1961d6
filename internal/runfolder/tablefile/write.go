package tablefile

import (
	"io"
	"slices"
	"strconv"
	"sync"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/zstd"

	"xrph/schemas"
)

// A row group waits in memory until it has this many rows or bytes.
const (
	groupRows  = 1 << 19
	groupBytes = 8 << 20
)

var fastZstd = &zstd.Codec{Level: zstd.SpeedFastest}

// options keeps to what older Spark and BigQuery read: version 1 pages, and plain or dictionary
// strings.
func options() []parquet.WriterOption {
	return []parquet.WriterOption{
		parquet.DataPageVersion(1),
		parquet.DefaultEncodingFor(parquet.ByteArray, &parquet.Plain),
		parquet.Compression(fastZstd),
		parquet.MaxRowsPerRowGroup(groupRows),
		parquet.KeyValueMetadata("xrph.format_version", strconv.Itoa(schemas.FormatVersion)),
	}
}

// A Table is an [Encoder] of any row type.
type Table interface {
	Schema() *parquet.Schema
	NewWriter(to io.Writer) *Writer
}

// An Encoder makes Parquet files of one row type. It reuses its buffers, and is safe for
// concurrent use.
type Encoder[Row any] struct{ writers sync.Pool }

// Schema returns the columns of Row.
func (*Encoder[Row]) Schema() *parquet.Schema { return parquet.SchemaOf(new(Row)) }

// NewWriter starts a file.
func (e *Encoder[Row]) NewWriter(to io.Writer) *Writer {
	file, reused := e.writers.Get().(*parquet.GenericWriter[Row])
	if reused {
		file.Reset(to)
	} else {
		file = parquet.NewGenericWriter[Row](to, options()...)
	}
	w := &Writer{file: file, recycle: func() { e.writers.Put(file) }}
	w.write = func(rows any) error {
		for batch := range slices.Chunk(rows.([]Row), 1<<14) {
			if err := w.wrote(file.Write(batch)); err != nil {
				return err
			}
		}
		return nil
	}
	return w
}

// A Writer streams rows into one file.
type Writer struct {
	file interface {
		parquet.RowWriterWithSchema
		Size() int64
		Flush() error
		Close() error
	}
	write   func(rows any) error
	recycle func()

	rows, flushedBytes int64
	buffered           int64 // as last measured
	writes             int
}

// Write adds a slice of the encoder's rows.
func (w *Writer) Write(rows any) error { return w.write(rows) }

// Rows returns how many have been written.
func (w *Writer) Rows() int64 { return w.rows }

// Buffered returns about how many bytes wait in memory.
func (w *Writer) Buffered() int64 { return w.buffered }

// wrote measures the buffers only now and then, as that costs more than writing one row.
func (w *Writer) wrote(rows int, err error) error {
	w.rows, w.writes = w.rows+int64(rows), w.writes+1
	if err != nil || rows < 256 && w.writes%32 != 0 {
		return err
	}
	if w.buffered = w.file.Size() - w.flushedBytes; w.buffered > groupBytes {
		err = w.file.Flush()
		w.buffered, w.flushedBytes = 0, w.file.Size()
	}
	return err
}

// Close ends the file. The writer is of no more use.
func (w *Writer) Close() error {
	err := w.file.Close()
	if err == nil {
		w.recycle()
	}
	return err
}
