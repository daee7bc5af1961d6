package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"xrph/internal/store/storetest"
)

func TestRowsDoNotDependOnWorkersOrRunner(t *testing.T) {
	want := run(t, "", vessels(t), "--workers", "1")
	same(t, "2 workers", run(t, "", vessels(t), "--workers", "2"), want)
	same(t, "a tight memory budget", run(t, "", vessels(t), "--memory", "1MiB"), want)
	out := t.TempDir()
	_, log := xrph(t, 0, "run", vessels(t), "--out", out, "--runner", "prism", "--verbose")
	same(t, "Prism", outputOf(t, out), want)
	contains(t, log, fmt.Sprintf("counter specimens=%d", want.Counts.Specimens), fmt.Sprintf("counter intervals=%d", want.Counts.Intervals), "counter failures=0")
}

func TestDataflowDryRunDoesNotGrowWithTheManifest(t *testing.T) {
	bucket := storetest.GCS(t)
	steps := func(rows int) int {
		_, log := xrph(t, 0, "run", repeated(t, rows, bucket.Join("a.png").String()), "--out", bucket.Join("out").String(),
			"--runner", "dataflow", "--project", "a-project", "--region", "a-region", "--staging_location", bucket.Join("staging").String(), "--dry_run")
		contains(t, log, "Dry run", "a-project", "decode/", "split/", "trace/", "persist/", "reconstruct/")
		return len(log)
	}
	if few, many := steps(1), steps(100_000); many > few+100 { // the log holds the graph, and times of varying length
		t.Errorf("the job takes %d bytes for one row and %d for 100,000", few, many)
	}
	_, stderr := xrph(t, 1, "run", sampleLeaf, "--out", bucket.Join("out").String(), "--runner", "dataflow", "--region", "r", "--staging_location", "gs://s", "--dry_run")
	contains(t, stderr, "Dataflow's workers cannot reach it")
}

func strace(t *testing.T, calls string, args ...string) string {
	if _, err := exec.LookPath("strace"); err != nil {
		t.Skip("strace is not installed")
	}
	log := filepath.Join(t.TempDir(), "calls")
	finish(t, command([]string{"strace", "-f", "-qq", "-y", "-e", "signal=none", "-e", "trace=" + calls, "-o", log}, args...), 0)
	return string(must(os.ReadFile(log)))
}

// Beam looks up the user as it loads, for which a C library asks its name service on a Unix socket.
// So a run may open just those that `xrph version` does.
func TestALocalRunOpensNoSocket(t *testing.T) {
	onLoading := strings.Count(strace(t, "socket", "version"), "socket(AF_UNIX")
	calls := strace(t, "socket,execve", "run", sampleManifest, "--out", t.TempDir())
	contains(t, calls, "execve(")
	if strings.Count(calls, "socket(") != onLoading || strings.Count(calls, "socket(AF_UNIX") != onLoading {
		t.Errorf("loading opens %d Unix sockets, and a run:\n%s", onLoading, calls)
	}
}

func TestTablesAreSyncedBeforeTheirReceipt(t *testing.T) {
	calls := strace(t, "fsync,fdatasync,/rename", "run", sampleLeaf, "--out", t.TempDir())
	before, _, found := strings.Cut(calls, "receipts/00000.json\"")
	for _, table := range []string{"intervals", "specimens", "features"} {
		data, _, named := strings.Cut(before, table+"/part-00000.parquet\"")
		synced := func(calls, what string) bool {
			for line := range strings.Lines(calls) {
				if strings.Contains(line, "sync(") && strings.Contains(line, what) {
					return true
				}
			}
			return false
		}
		if !found || !named || !synced(data, table+"/") || !synced(before[len(data):], table+">") {
			t.Errorf("%s is not synced, named and its folder synced before the receipt:\n%s", table, calls)
		}
	}
}

func TestAHugeHeaderIsRefusedWithinOneGiB(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("ulimit -d caps the heap on Linux only")
	}
	image := write(t, t.TempDir()+"/huge.pgm", "P5 200000 200000 255\n...")
	_, stderr := finish(t, command([]string{"sh", "-c", `ulimit -d 1048576 && exec "$0" "$@"`}, "compute", image), 1)
	contains(t, stderr, "huge.pgm", "--max-pixels")
}
