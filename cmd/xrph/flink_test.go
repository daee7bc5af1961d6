//go:build linux

package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"xrph/internal/runfolder"
)

// onFlink adds the flags for the job server that scripts/flink.sh starts.
func onFlink(t testing.TB, flags ...string) []string {
	if os.Getenv("XRPH_FLINK") == "" {
		t.Skip("run this test through scripts/flink.sh")
	}
	return append(flags, "--runner", "flink", "--endpoint", os.Getenv("XRPH_FLINK"), "--parallelism", "2")
}

// sameFiles holds a finished run's tables against a local run's, byte for byte.
func sameFiles(t *testing.T, out string, args ...string) {
	t.Helper()
	local := t.TempDir()
	xrph(t, 0, append([]string{"run", "--out", local}, args...)...)
	parts := must(filepath.Glob(local + "/*/*.parquet"))
	for _, part := range parts {
		if name := strings.TrimPrefix(part, local); !slices.Equal(must(os.ReadFile(part)), must(os.ReadFile(out+name))) {
			t.Errorf("%s differs", name)
		}
	}
	got, want := must(runfolder.Open(t.Context(), out)), must(runfolder.Open(t.Context(), local))
	if len(parts) == 0 || got.Counts != want.Counts || got.Shards != want.Shards {
		t.Errorf("%d shards with %+v, want %d with %+v", got.Shards, got.Counts, want.Shards, want.Counts)
	}
}

// The last mask is there only from the first commit on, so a barrier before the commits would fail it.
func TestFlinkCommitsThousandsOfMasksAsItGoes(t *testing.T) {
	flags := onFlink(t, "--environment_type", "LOOPBACK")
	masks, late, out := must(filepath.Glob(vessels(t)+"/*")), filepath.Join(t.TempDir(), "late"), t.TempDir()
	manifest := repeated(t, 2999, masks...)
	write(t, manifest, fmt.Sprintf("%slate,%s\n", must(os.ReadFile(manifest)), late))
	c, stderr := startRun(t, out, append(flags, manifest)...)
	write(t, late, string(must(os.ReadFile(masks[0]))))
	if err := c.Wait(); err != nil {
		t.Fatalf("%v\n%s", err, stderr)
	}
	contains(t, stderr.String(), "3,000 ok")
	sameFiles(t, out, manifest)
}

func TestFlinkTakesAShardLargerThanItsSortBuffer(t *testing.T) {
	flags := onFlink(t, "--environment_type", "LOOPBACK")
	args, out := []string{repeated(t, 64, noise(t, 320)), "--shard-size", "64"}, t.TempDir()
	xrph(t, 0, slices.Concat([]string{"run", "--out", out}, flags, args)...)
	if sameFiles(t, out, args...); must(runfolder.Open(t.Context(), out)).Counts.Intervals < 64*11_000 {
		t.Error("the masks are too light")
	}
}

func TestCtrlCCancelsTheFlinkJobAndKeepsItsShards(t *testing.T) {
	flags := onFlink(t, "--environment_type", "LOOPBACK")
	manifest, out := manyMasks(t, 5000), t.TempDir()
	if stderr := interrupt(t, out, append(flags, manifest)...); strings.Contains(stderr, "may still be running") {
		t.Error(stderr)
	}
	_, stderr := xrph(t, 0, "run", manifest, "--out", out)
	contains(t, stderr, "Kept ")
	sameFiles(t, out, manifest)
}

func TestFlinkWithWorkersInOtherProcesses(t *testing.T) {
	pool, flags := startPool(t)
	stages := []string{vessels(t), "--tolerance", "0.5", "--centre", "deepest"}
	same(t, "a worker pool", run(t, "", slices.Concat(flags, stages)...), run(t, "", stages...))

	manifest, out := manyMasks(t, 3000), t.TempDir()
	c, log := startRun(t, out, append(flags, manifest)...)
	if err := errors.Join(pool.killWorker(), c.Wait()); c.ProcessState.ExitCode() != 1 {
		t.Errorf("with a worker killed: %v", err)
	}
	contains(t, log.String(), "the same command resumes")
	_, stderr := xrph(t, 0, slices.Concat([]string{"run", manifest, "--out", out}, flags)...)
	contains(t, stderr, "Kept ")
	sameFiles(t, out, manifest)

	_, stderr = finish(t, exec.Command(buildVersion(t, "new"), slices.Concat([]string{"run", "--out", t.TempDir()}, flags, stages)...), 1)
	contains(t, stderr, "a worker is xrph old, and the launcher new: build the worker binary")
}
