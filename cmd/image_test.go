package cmd

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestALargeFileIsRefusedFromItsStart(t *testing.T) {
	plan, err := addStageFlags(new(cobra.Command), false).plan(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for header, refused := range map[string]bool{"P5 65536 65536 255\n": true, "P5 16384 16384 255\n": false} {
		path := filepath.Join(t.TempDir(), "sparse.pgm")
		if os.WriteFile(path, []byte(header), 0o644) != nil || os.Truncate(path, 100<<20) != nil {
			t.Fatal("the file was not made")
		}
		if err := checkHeader(t.Context(), plan, path); (err != nil) != refused || refused && !strings.Contains(err.Error(), "sparse.pgm: 65536 x 65536") {
			t.Errorf("%q: %v", header, err)
		}
		if in, err := readImage(t.Context(), path); err != nil || len(in.File) != 100<<20 || string(in.File[:len(header)]) != header {
			t.Errorf("%q was not read: %v", header, err)
		}
	}
}
