//go:build linux

package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// onFlink adds the flags for the job server that scripts/flink.sh starts.
func onFlink(t *testing.T, flags ...string) []string {
	if os.Getenv("XRPH_FLINK") == "" {
		t.Skip("run this test through scripts/flink.sh")
	}
	return append(flags, "--runner", "flink", "--endpoint", os.Getenv("XRPH_FLINK"), "--parallelism", "2")
}

func TestFlinkGivesTheSameRows(t *testing.T) {
	same(t, "Flink", run(t, "", onFlink(t, vessels(t), "--environment_type", "LOOPBACK")...), run(t, "", vessels(t)))
}

// The pool starts each worker as a process of its own, from the binary that the launcher staged.
func TestFlinkWithWorkersInOtherProcesses(t *testing.T) {
	if os.Getenv("XRPH_WORKER_POOL") == "" {
		t.Skip("XRPH_WORKER_POOL does not name Beam's go/container program")
	}
	worker, stages := filepath.Join(t.TempDir(), "xrph"), []string{vessels(t), "--tolerance", "0.5", "--centre", "deepest"}
	flags := onFlink(t, "--environment_type", "EXTERNAL", "--environment_config", "localhost:50000", "--worker_binary", worker)
	if output, err := exec.Command("go", "build", "-o", worker, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	pool := exec.Command(os.Getenv("XRPH_WORKER_POOL"), "--worker_pool")
	pool.Dir, pool.SysProcAttr = t.TempDir(), &syscall.SysProcAttr{Setpgid: true}
	if err := pool.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = errors.Join(syscall.Kill(-pool.Process.Pid, syscall.SIGKILL), pool.Wait()) })
	same(t, "a worker pool", run(t, "", append(flags, stages...)...), run(t, "", stages...))
}

func TestCtrlCCancelsTheFlinkJob(t *testing.T) {
	out := t.TempDir()
	stderr := interrupt(t, out, onFlink(t, manyMasks(t, 5000), "--environment_type", "LOOPBACK")...)
	if strings.Contains(stderr, "may still be running") {
		t.Error(stderr)
	}
}
