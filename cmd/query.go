package cmd

import (
	"fmt"
	"path/filepath"
	"strings"

	"xrph/internal/store"
)

// sqlFiles returns a table's files as a DuckDB string, in which the folder's name is only text.
func sqlFiles(out, table string) string {
	folder := filepath.ToSlash(filepath.Clean(out))
	if location, err := store.Parse(out); err == nil && store.IsURL(out) {
		location.Options = ""
		folder = strings.Replace(location.String(), "azblob://", "az://", 1)
	}
	quote := strings.NewReplacer("'", "''", "[", "[[]", "*", "[*]", "?", "[?]")
	return fmt.Sprintf("'%s/%s/*.parquet'", quote.Replace(strings.TrimSuffix(folder, "/")), table)
}
