package tablefile

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// Decode returns a file's rows. Row may have only some of the file's columns.
func Decode[Row any](file []byte) ([]Row, error) {
	return parquet.Read[Row](bytes.NewReader(file), int64(len(file)))
}

// A File is a table file that is open for reading.
type File = parquet.File

// Open reads a file's footer.
func Open(content *io.SectionReader) (*File, error) { return parquet.OpenFile(content, content.Size()) }

// Scan shows visit each row in turn, in little memory. Row may have only some of the file's columns.
func Scan[Row any](file *File, visit func(Row)) error {
	reader := parquet.NewGenericReader[Row](file)
	for batch := make([]Row, min(file.NumRows()+1, 256)); ; clear(batch) {
		n, err := reader.Read(batch)
		for _, row := range batch[:n] {
			visit(row)
		}
		if errors.Is(err, io.EOF) {
			return reader.Close()
		}
		if err != nil {
			return err
		}
	}
}

// Columns lists a schema's columns with their types. Files with the same list read as one table.
func Columns(schema *parquet.Schema) string {
	var columns []string
	for _, path := range schema.Columns() {
		leaf, _ := schema.Lookup(path...)
		columns = append(columns, strings.Join(path, ".")+" "+leaf.Node.Type().Kind().String())
	}
	slices.Sort(columns)
	return strings.Join(columns, ", ")
}

// NamesSpecimens reports whether a table has the column by which [BySpecimen] tells rows apart.
func NamesSpecimens(schema *parquet.Schema) bool {
	leaf, found := schema.Lookup("specimen")
	return found && leaf.Node.Type().Kind() == parquet.ByteArray && leaf.MaxRepetitionLevel == 0
}
