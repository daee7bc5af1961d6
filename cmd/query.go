package cmd

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"xrph/internal/store"
)

// sqlFiles returns a table's files for a FROM clause of DuckDB, in which the folder's name is only text.
func sqlFiles(out, table string) string {
	folder := filepath.ToSlash(filepath.Clean(out))
	if location, err := store.Parse(out); err == nil && store.IsURL(out) {
		location.Options = ""
		folder = strings.Replace(location.String(), "azblob://", "az://", 1)
	} else if first, _, _ := strings.Cut(folder, "/"); strings.ContainsAny(first, "~:") {
		if whole, err := filepath.Abs(out); err == nil { // DuckDB would see a home folder, or a scheme
			folder = filepath.ToSlash(whole)
		}
	}
	folder = strings.NewReplacer("'", "''", "[", "[[]", "*", "[*]", "?", "[?]").Replace(strings.TrimSuffix(folder, "/"))
	files := fmt.Sprintf("'%s/%s/*.parquet'", strings.Map(wildcardIfOdd, folder), table)
	if strings.Contains(folder, "=") { // a folder called specimen=abc would overwrite that column
		return fmt.Sprintf("read_parquet(%s, hive_partitioning = false)", files)
	}
	return files
}

// wildcardIfOdd stands in for what cannot be printed.
func wildcardIfOdd(r rune) rune {
	if r == unicode.ReplacementChar || !unicode.IsPrint(r) {
		return '*'
	}
	return r
}
