package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"xrph/internal/runfolder/tablefile"
	"xrph/schemas"
)

// compared does a comparison that must succeed, and returns its rows from all blocks.
func compared(t *testing.T, out string, args ...string) (rows []schemas.Neighbour, stderr string) {
	t.Helper()
	_, stderr = xrph(t, 0, append([]string{"compare", "--out", out}, args...)...)
	for _, file := range must(filepath.Glob(out + "/neighbours/*")) {
		rows = append(rows, must(tablefile.Decode[schemas.Neighbour](must(os.ReadFile(file))))...)
	}
	return rows, stderr
}

// sameNeighbours holds rows against those of a local comparison in one block.
func sameNeighbours(t *testing.T, got []schemas.Neighbour, args ...string) {
	t.Helper()
	if want, _ := compared(t, t.TempDir(), args...); len(want) == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("%q: the %d rows differ from the %d of one local block", args, len(got), len(want))
	}
}

// leafRun has each of the sample's leaves several times, so that distances tie.
func leafRun(t *testing.T, n int, flags ...string) string {
	out := t.TempDir()
	xrph(t, 0, append([]string{"run", repeated(t, n, must(filepath.Glob(sample+"/leaves/*.png"))...), "--out", out, "--tolerance", "1"}, flags...)...)
	return out
}

func TestBlocksChangeNoRow(t *testing.T) {
	flags := []string{"--signature", "--ring", "4", "--directions", "4", "--shard-size", "5"}
	run, other, out := leafRun(t, 17, flags...), leafRun(t, 9, flags...), t.TempDir()
	for _, options := range []string{
		"intervals --order inf", "signature --neighbours 0", "views", "ring --against " + other, "heights", "signature --runner prism",
	} {
		args := append([]string{run, "--by"}, strings.Fields(options)...)
		got, _ := compared(t, out, append(args, "--block-size", "4")...)
		sameNeighbours(t, got, slices.DeleteFunc(args, func(arg string) bool { return arg == "--runner" || arg == "prism" })...)
	}
}

// startComparison returns once a block is committed.
func startComparison(t *testing.T, out string, args ...string) (*exec.Cmd, *strings.Builder) {
	t.Helper()
	c, stderr := command(nil, append([]string{"compare", "--out", out}, args...)...), new(strings.Builder)
	c.Stderr = stderr
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.Process.Kill() })
	for tries := 0; len(must(filepath.Glob(out+"/_compare/_xrph/receipts/*.json"))) == 0; tries++ {
		if time.Sleep(time.Millisecond); tries == 200_000 {
			t.Fatalf("no block is committed: %v\n%s", errors.Join(c.Process.Kill(), c.Wait()), stderr)
		}
	}
	return c, stderr
}

// killAndResume compares a run in its own folder, and kills the first attempt.
func killAndResume(t *testing.T, run string, flags ...string) {
	t.Helper()
	state, args := filesIn(run+"/_xrph"), append([]string{run, "--by", "signature"}, flags...)
	c, _ := startComparison(t, run, args...)
	if err := errors.Join(c.Process.Kill(), c.Wait()); exists(run + "/compare.json") {
		t.Fatalf("the comparison finished before it was killed: %v", err)
	}
	got, stderr := compared(t, run, args...)
	contains(t, stderr, "Kept the neighbours of ")
	sameNeighbours(t, got, run, "--by", "signature")
	if now := filesIn(run + "/_xrph"); !slices.Equal(now, state) {
		t.Errorf("the run's state went from %q to %q", state, now)
	}
}

func TestAKilledComparisonResumes(t *testing.T) {
	killAndResume(t, leafRun(t, 80, "--signature", "--shard-size", "4"), "--block-size", "4")
}

func TestAComparisonWithOtherOptionsTakesOverAndKeepsNothing(t *testing.T) {
	run := leafRun(t, 120, "--shard-size", "4")
	first, log := startComparison(t, run, run, "--block-size", "1")
	got, _ := compared(t, run, run, "--order", "1", "--block-size", "60")
	if first.Wait() == nil {
		t.Error("the first comparison went on")
	}
	contains(t, log.String(), "has taken over")
	sameNeighbours(t, got, run, "--order", "1")
}
