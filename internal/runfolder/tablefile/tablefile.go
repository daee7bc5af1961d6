// Package tablefile encodes and decodes the Parquet files of a run.
package tablefile

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"sync"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/zstd"

	"xrph/schemas"
)

// Name returns the path of a table's file for one shard, below the output folder.
func Name(table string, shard int) string { return fmt.Sprintf("%s/part-%05d.parquet", table, shard) }

var namePattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\w+)/part-(\d{5,})\.parquet$`) })

// ParseName undoes Name.
func ParseName(path string) (table string, shard int, ok bool) {
	match := namePattern().FindStringSubmatch(path)
	if match == nil {
		return "", 0, false
	}
	shard, err := strconv.Atoi(match[2])
	return match[1], shard, err == nil
}

var fastZstd = &zstd.Codec{Level: zstd.SpeedFastest}

// options keeps to what older Spark and BigQuery read: version 1 pages, and plain or dictionary
// strings.
func options() []parquet.WriterOption {
	return []parquet.WriterOption{
		parquet.DataPageVersion(1),
		parquet.DefaultEncodingFor(parquet.ByteArray, &parquet.Plain),
		parquet.Compression(fastZstd),
		parquet.MaxRowsPerRowGroup(1 << 19),
		parquet.KeyValueMetadata("xrph.format_version", strconv.Itoa(schemas.FormatVersion)),
	}
}

// An Encoder makes Parquet files of one row type. It reuses its writers, and is safe for
// concurrent use.
type Encoder[Row any] struct{ writers sync.Pool }

// Encode returns a file that holds the batches' rows in order.
func (e *Encoder[Row]) Encode(batches ...[]Row) ([]byte, error) {
	var file bytes.Buffer
	w, reused := e.writers.Get().(*parquet.GenericWriter[Row])
	if reused {
		w.Reset(&file)
	} else {
		w = parquet.NewGenericWriter[Row](&file, options()...)
	}
	for _, rows := range batches {
		if _, err := w.Write(rows); err != nil {
			return nil, err
		}
	}
	if err := w.Close(); err != nil {
		return nil, err
	}
	e.writers.Put(w)
	return file.Bytes(), nil
}

// Decode returns a file's rows. Row may have only some of the file's columns.
func Decode[Row any](file []byte) ([]Row, error) {
	return parquet.Read[Row](bytes.NewReader(file), int64(len(file)))
}
