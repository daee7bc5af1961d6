package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"xrph/internal/runfolder"
	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
	"xrph/schemas"
)

// These tests run the whole program, as a child process of this test binary.
func TestMain(m *testing.M) {
	if os.Getenv("XRPH_TEST_MAIN") != "" {
		main()
	}
	os.Exit(m.Run())
}

const (
	sample         = "../../testdata/sample"
	sampleManifest = sample + "/manifest.csv"
	sampleLeaf     = sample + "/leaves/leaf-01.png"
)

// command runs xrph, behind a wrapper such as strace if there is one.
func command(wrapper []string, args ...string) *exec.Cmd {
	line := append(append(wrapper, os.Args[0]), args...)
	c := exec.Command(line[0], line[1:]...)
	c.Env = append(os.Environ(), "XRPH_TEST_MAIN=1")
	return c
}

func finish(t testing.TB, c *exec.Cmd, wantCode int) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	c.Stdout, c.Stderr = &out, &errs
	if err := c.Run(); c.ProcessState.ExitCode() != wantCode {
		t.Fatalf("%q: %v, want exit code %d\n%.3000s", c.Args[1:], err, wantCode, &errs)
	}
	return out.String(), errs.String()
}

func xrph(t testing.TB, wantCode int, args ...string) (stdout, stderr string) {
	t.Helper()
	return finish(t, command(nil, args...), wantCode)
}

func contains(t testing.TB, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from:\n%.3000s", want, text)
		}
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func write(t testing.TB, path, content string) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

// pgm turns rows of digits and dots into an image with those values.
func pgm(picture string) string {
	rows := strings.Fields(strings.ReplaceAll(picture, ".", "0"))
	return fmt.Sprintf("P2 %d %d 255 %s\n", len(rows[0]), len(rows), strings.Join(strings.Split(strings.Join(rows, ""), ""), " "))
}

// repeated returns a manifest that names these images, in turn, in n rows.
func repeated(t testing.TB, n int, images ...string) string {
	var rows strings.Builder
	rows.WriteString("id,path\n")
	for i := range n {
		fmt.Fprintf(&rows, "%06d,%s\n", i, must(store.Parse(images[i%len(images)])))
	}
	return write(t, filepath.Join(t.TempDir(), "many.csv"), rows.String())
}

// realData returns a path in the public data, or skips the test.
func realData(t testing.TB, path string) string {
	if os.Getenv("XRPH_DATA") == "" {
		t.Skip("XRPH_DATA is not set")
	}
	return filepath.Join(os.Getenv("XRPH_DATA"), path)
}

// vessels is the real vessel masks if they are at hand, and else the generated ones.
func vessels(t testing.TB) string {
	if os.Getenv("XRPH_DATA") == "" {
		return sample + "/vessels"
	}
	return realData(t, "data/drive")
}

func table[Row any](t testing.TB, out, name string) (rows []Row) {
	t.Helper()
	folder := must(runfolder.Open(t.Context(), out))
	for shard := range folder.Shards {
		rows = append(rows, must(runfolder.Shard[Row](t.Context(), folder, name, shard))...)
	}
	return rows
}

// output is the rows of a run, but for where the images were read from.
type output struct {
	Counts    schemas.Counts
	Specimens []schemas.Specimen
	Intervals []schemas.Interval
	Features  []schemas.Features
}

func outputOf(t testing.TB, out string) output {
	t.Helper()
	o := output{
		must(runfolder.Open(t.Context(), out)).Counts,
		table[schemas.Specimen](t, out, "specimens"),
		table[schemas.Interval](t, out, "intervals"),
		table[schemas.Features](t, out, "features"),
	}
	for i := range o.Specimens {
		o.Specimens[i].Source = ""
	}
	if o.Counts.Specimens != int64(len(o.Specimens)) || o.Counts.Intervals != int64(len(o.Intervals)) {
		t.Errorf("run.json counts %+v, but there are %d specimens and %d intervals", o.Counts, len(o.Specimens), len(o.Intervals))
	}
	return o
}

// run does a run that must succeed, into out or else a new folder.
func run(t testing.TB, out string, args ...string) output {
	t.Helper()
	out = cmp.Or(out, t.TempDir())
	xrph(t, 0, append([]string{"run", "--out", out}, args...)...)
	return outputOf(t, out)
}

func same(t testing.TB, what string, got, want output) {
	t.Helper()
	if len(want.Intervals) == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("%s: the rows differ; the counts are %+v, want %+v", what, got.Counts, want.Counts)
	}
}

func neighboursIn(t testing.TB, out string) []schemas.Neighbour {
	files := must(filepath.Glob(out + "/neighbours/*"))
	if len(files) != 1 {
		t.Fatalf("the neighbours table is %q", files)
	}
	return must(tablefile.Decode[schemas.Neighbour](must(os.ReadFile(files[0]))))
}
