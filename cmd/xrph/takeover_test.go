//go:build linux

package main

import (
	"errors"
	"math/rand/v2"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestAPausedRunCannotGoOnAfterAnOverwrite(t *testing.T) {
	manifest, rng := manyMasks(t, 3000), rand.New(rand.NewPCG(1, 1))
	want := run(t, "", sampleManifest, "--tolerance", "1")
	for range 5 {
		out := t.TempDir()
		c, stderr := startRun(t, out, manifest, "--shard-size", "2")
		time.Sleep(time.Duration(rng.IntN(20_000)) * time.Microsecond)
		paused := c.Process.Signal(syscall.SIGSTOP)
		run(t, out, sampleManifest, "--tolerance", "1", "--overwrite")
		files := filesIn(out)
		if err := errors.Join(paused, c.Process.Signal(syscall.SIGCONT), c.Wait()); c.ProcessState.ExitCode() != 1 {
			t.Errorf("the first run ended with %v", err)
		}
		contains(t, stderr.String(), "another run has taken over")
		if same(t, "afterwards", outputOf(t, out), want); strings.Join(filesIn(out), " ") != strings.Join(files, " ") {
			t.Errorf("the files were %q, and are now %q", files, filesIn(out))
		}
	}
}
