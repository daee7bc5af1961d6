package main

import (
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"xrph/internal/runfolder/tablefile"
)

func manyMasks(t *testing.T, n int) string {
	return repeated(t, n, must(filepath.Glob(sample+"/*/*.png"))...)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// checkNoHalfFile reads every table file that can be seen.
func checkNoHalfFile(t *testing.T, out string) {
	t.Helper()
	for _, file := range must(filepath.Glob(out + "/*/*.parquet")) {
		if _, err := tablefile.Decode[struct {
			Specimen string `parquet:"specimen"`
		}](must(os.ReadFile(file))); err != nil {
			t.Errorf("%s: %v", file, err)
		}
	}
}

func filesIn(out string) (names []string) {
	for _, pattern := range []string{"/*", "/*/*", "/*/*/*"} {
		for _, path := range must(filepath.Glob(out + pattern)) {
			names = append(names, strings.TrimPrefix(path, out))
		}
	}
	return names
}

func TestARunKilledAtRandomMomentsEqualsAnUndisturbedOne(t *testing.T) {
	manifest, calm, start := manyMasks(t, 200), t.TempDir(), time.Now()
	xrph(t, 0, "run", manifest, "--out", calm)
	span, want := time.Since(start), outputOf(t, calm)
	rng := rand.New(rand.NewPCG(1, 1))
	for kills := 0; kills < 20; {
		out := t.TempDir()
		for finished := false; !finished; {
			c := command(nil, "run", manifest, "--out", out)
			if err := c.Start(); err != nil {
				t.Fatal(err)
			}
			killer := time.AfterFunc(time.Duration(rng.Float64()*float64(span)), func() { _ = c.Process.Kill() })
			err := c.Wait()
			if finished = killer.Stop() || kills >= 100; finished && err != nil {
				t.Fatal(err)
			} else if err != nil {
				kills++
			}
			if checkNoHalfFile(t, out); exists(out + "/run.json") {
				same(t, "as soon as run.json is there", outputOf(t, out), want)
			}
		}
		if got, want := filesIn(out), filesIn(calm); strings.Join(got, " ") != strings.Join(want, " ") || !exists(out+"/run.json") {
			t.Errorf("the files are %q, want %q", got, want)
		}
	}
}

// startRun returns once a run has committed a shard.
func startRun(t *testing.T, out string, args ...string) (*exec.Cmd, *strings.Builder) {
	t.Helper()
	c, stderr := command(nil, append([]string{"run", "--out", out}, args...)...), new(strings.Builder)
	c.Stderr = stderr
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.Process.Kill() })
	for tries := 0; len(must(filepath.Glob(out+"/_xrph/receipts/*.json"))) == 0; tries++ {
		if time.Sleep(time.Millisecond); tries == 200_000 {
			t.Fatalf("no shard is committed: %v\n%s", errors.Join(c.Process.Kill(), c.Wait()), stderr)
		}
	}
	return c, stderr
}

// interrupt presses Ctrl-C once a run has committed a shard.
func interrupt(t *testing.T, out string, args ...string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("there is no SIGINT to send")
	}
	c, stderr := startRun(t, out, args...)
	if err := errors.Join(c.Process.Signal(os.Interrupt), c.Wait()); c.ProcessState.ExitCode() != 1 || exists(out+"/run.json") {
		t.Errorf("%v, and run.json is there: %v", err, exists(out+"/run.json"))
	}
	contains(t, stderr.String(), "the same command resumes")
	checkNoHalfFile(t, out)
	return stderr.String()
}

func TestCtrlCStopsCleanly(t *testing.T) {
	out := t.TempDir()
	interrupt(t, out, manyMasks(t, 20_000))
	for _, name := range filesIn(out) {
		if strings.Contains(filepath.Base(name), ".") && !strings.HasSuffix(name, ".json") && !strings.HasSuffix(name, ".parquet") {
			t.Errorf("%s was left behind", name)
		}
	}
}

func TestAFullDiskLeavesNoHalfFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there is no ulimit")
	}
	out := t.TempDir()
	_, stderr := finish(t, command([]string{"sh", "-c", `ulimit -f 16 && exec "$0" "$@"`}, "run", sampleManifest, "--out", out), 1)
	contains(t, stderr, ".parquet")
	if checkNoHalfFile(t, out); exists(out + "/run.json") {
		t.Error("run.json was written")
	}
	same(t, "with room again", run(t, out, sampleManifest), run(t, "", sampleManifest))
}

func TestAShardWrittenTwiceOrLostChangesNothing(t *testing.T) {
	out := t.TempDir()
	want := run(t, out, sampleManifest)
	if err := errors.Join(os.Remove(out+"/_xrph/receipts/00003.json"), os.Remove(out+"/intervals/part-00005.parquet")); err != nil {
		t.Fatal(err)
	}
	_, stderr := xrph(t, 0, "run", sampleManifest, "--out", out)
	contains(t, stderr, "Kept 32 inputs")
	same(t, "the second time", outputOf(t, out), want)
}

func TestResumeRetriesFailuresAndRefusesChanges(t *testing.T) {
	dir, out := t.TempDir(), t.TempDir()
	write(t, dir+"/a.pgm", pgm(ring))
	write(t, dir+"/b.pgm", "P2 broken")
	xrph(t, 3, "run", dir, "--out", out, "--boundary")
	write(t, dir+"/a.pgm", pgm(ring)) // touched, but the same
	write(t, dir+"/b.pgm", pgm(ring))
	_, stderr := xrph(t, 0, "run", dir, "--out", out, "--boundary")
	contains(t, stderr, "2 ok", "Kept 1 input")

	refused := func(want string, flags ...string) {
		t.Helper()
		_, stderr := xrph(t, 1, append([]string{"run", dir, "--out", out}, flags...)...)
		if contains(t, stderr, want, "--overwrite"); outputOf(t, out).Counts.OK != 2 {
			t.Error("the refusal harmed the run")
		}
	}
	refused("other stages (this command drops boundary)")
	refused("other stages (this command adds signatures, drops boundary)", "--signature")
	refused("tolerance was 0, and is now 1", "--boundary", "--tolerance", "1")
	write(t, dir+"/a.pgm", pgm("... .1. ..."))
	refused("1 changed (a.pgm): add --sync", "--boundary")
	if err := os.Remove(dir + "/b.pgm"); err != nil {
		t.Fatal(err)
	}
	refused("other inputs, 1 changed (a.pgm), 1 removed (b.pgm): add --sync", "--boundary")

	mine := []string{write(t, out+"/notes.txt", "mine"), write(t, out+"/intervals/mine.parquet", "mine")}
	same(t, "--overwrite", run(t, out, dir, "--overwrite"), run(t, "", dir))
	if !exists(mine[0]) || !exists(mine[1]) || exists(out+"/intervals/part-00001.parquet") || exists(out+"/boundary/part-00000.parquet") {
		t.Errorf("--overwrite left %q", filesIn(out))
	}
}

func TestFilesOfOthersAreNeverOverwritten(t *testing.T) {
	for name, content := range map[string]string{"intervals/part-00000.parquet": "theirs", "run.json": `{"theirs": 1}`} {
		out := t.TempDir()
		file := write(t, filepath.Join(out, name), content)
		_, stderr := xrph(t, 1, "run", sampleLeaf, "--out", out, "--overwrite")
		if contains(t, stderr, filepath.Base(name)); string(must(os.ReadFile(file))) != content {
			t.Errorf("%s was overwritten", name)
		}
	}
}
