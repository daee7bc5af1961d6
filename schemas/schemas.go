// Package schemas defines the rows of xrph's Parquet tables. docs/tables.md explains each column.
//
// Columns are flat but for one map and two lists. Integers are signed, and a column that can be null
// is a pointer, so that a 0 is never written as null. (specimen, object) joins all tables.
package schemas

// FormatVersion is the version of the tables and of run.json. Added columns and tables keep it.
const FormatVersion = 1
