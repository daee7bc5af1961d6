package cmd

import "testing"

func TestAFoldersNameIsOnlyTextInAQuery(t *testing.T) {
	here := t.TempDir()
	t.Chdir(here)
	for out, want := range map[string]string{
		"out/":           "'out/t/*.parquet'",
		"it's [a]*":      "'it''s [[]a][*]/t/*.parquet'",
		"specimen=abc":   "read_parquet('specimen=abc/t/*.parquet', hive_partitioning = false)",
		"s3://b/day=1/x": "read_parquet('s3://b/day=1/x/t/*.parquet', hive_partitioning = false)",
		"./~a":           "'" + here + "/~a/t/*.parquet'",
		"a\tb":           "'a*b/t/*.parquet'",
	} {
		if got := sqlFiles(out, "t"); got != want {
			t.Errorf("%q: got %s, want %s", out, got, want)
		}
	}
}
