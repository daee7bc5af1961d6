package masks

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"xrph/xrphcore"
)

const formsDir = "../../../testdata/forms"

func load(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func glob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(formsDir, pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return paths
}

func withLabels() Options {
	o := Defaults()
	o.Labels = true
	return o
}

func readFirst(data []byte, o Options) (*Reading, error) {
	f, err := Open(data, o)
	if err != nil {
		return nil, err
	}
	return f.Read(0)
}

func readAll(data []byte, o Options) error {
	f, err := Open(data, o)
	for i := 0; err == nil && i < f.Frames(); i++ {
		_, err = f.Read(i)
	}
	return err
}

func mustRead(t testing.TB, data []byte, o Options) *Reading {
	t.Helper()
	r, err := readFirst(data, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func wantError(t *testing.T, name string, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("%s: error %v, want one with %q", name, err, text)
	}
}

func area(m *xrphcore.Mask) int64 { return labelArea([]Label{{Runs: runsOf(m)}}) }

func labelArea(labels []Label) (pixels int64) {
	for _, label := range labels {
		for _, run := range label.Runs {
			pixels += int64(run.X1 - run.X0)
		}
	}
	return pixels
}

func runsOf(m *xrphcore.Mask) []xrphcore.Run { return m.Shape().Runs() }
