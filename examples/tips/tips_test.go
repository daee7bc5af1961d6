package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

// A cross with arms of 4 pixels has four tips, each 4.5 from its middle.
func TestTheBuiltPlugInFindsTheTipsOfACross(t *testing.T) {
	dir := t.TempDir()
	program, cross := filepath.Join(dir, "tips.exe"), filepath.Join(dir, "cross.pbm")
	arm := strings.Repeat("111101111\n", 4)
	if err := os.WriteFile(cross, []byte("P1 9 9\n"+arm+"000000000\n"+arm), 0o644); err != nil {
		t.Fatal(err)
	}
	if output, err := exec.Command("go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, runner := range []string{"direct", "prism"} {
		out := filepath.Join(dir, runner)
		run := exec.Command(program, "run", cross, "--pipeline", "pipeline.yaml", "--out", out, "--runner", runner)
		if output, err := run.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		tips, err := parquet.ReadFile[tip](filepath.Join(out, "tips", "part-00000.parquet"))
		if err != nil || len(tips) != 4 {
			t.Fatalf("%s: got %v, %v", runner, tips, err)
		}
		for _, want := range [][2]float64{{4, -0.5}, {4, 8.5}, {-0.5, 4}, {8.5, 4}} {
			if !slices.ContainsFunc(tips, func(p tip) bool { return [2]float64{p.X, p.Y} == want }) {
				t.Errorf("%s: no tip at %v in %v", runner, want, tips)
			}
		}
	}
}
