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
	} else if first, _, _ := strings.Cut(folder, "/"); !filepath.IsAbs(out) && strings.ContainsAny(first, "~:") {
		folder = "./" + folder // neither a home folder nor a scheme
	}
	folder = strings.NewReplacer("'", "''", "[", "[[]", "*", "[*]", "?", "[?]").Replace(strings.TrimSuffix(folder, "/"))
	files := fmt.Sprintf("'%s/%s/*.parquet'", strings.Map(wildcardIfOdd, folder), table)
	if strings.Contains(folder, "=") { // a folder called specimen=abc would overwrite that column
		return fmt.Sprintf("read_parquet(%s, hive_partitioning = false)", files)
	}
	return files
}

// wildcardIfOdd stands in for what cannot be printed, and for a backslash, which DuckDB takes for a slash.
func wildcardIfOdd(r rune) rune {
	if r == '\\' || r == unicode.ReplacementChar || !unicode.IsPrint(r) {
		return '*'
	}
	return r
}
