//go:build linux

package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
)

func buildVersion(t testing.TB, version string) string {
	program := filepath.Join(t.TempDir(), "xrph")
	if output, err := exec.Command("go", "build", "-ldflags", "-s -X xrph/internal/runfolder.version="+version, "-o", program, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return program
}

// A pool is the process group of Beam's worker pool, which starts each worker as a process of its
// own, from the binary that the launcher staged.
type pool int

// startPool also returns the flags for a job on it.
func startPool(t testing.TB) (pool, []string) {
	if os.Getenv("XRPH_WORKER_POOL") == "" {
		t.Skip("XRPH_WORKER_POOL does not name Beam's go/container program")
	}
	flags := onFlink(t, "--environment_type", "EXTERNAL", "--environment_config", "localhost:50000", "--worker_binary", buildVersion(t, "old"))
	c := exec.Command(os.Getenv("XRPH_WORKER_POOL"), "--worker_pool")
	c.Dir, c.SysProcAttr = t.TempDir(), &syscall.SysProcAttr{Setpgid: true}
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = errors.Join(syscall.Kill(-c.Process.Pid, syscall.SIGKILL), c.Wait()) })
	return pool(c.Process.Pid), flags
}

// workers returns the ids of the pool's living workers.
func (p pool) workers() (pids []int) {
	for _, name := range must(filepath.Glob("/proc/[0-9]*/comm")) {
		pid := must(strconv.Atoi(filepath.Base(filepath.Dir(name))))
		program, _ := os.ReadFile(name)
		if group, _ := syscall.Getpgid(pid); group == int(p) && string(program) == "worker\n" && highWater(pid) > 0 {
			pids = append(pids, pid)
		}
	}
	return pids
}

func (p pool) killWorker() error {
	workers := p.workers()
	if len(workers) == 0 {
		return errors.New("the pool has no worker")
	}
	return syscall.Kill(workers[len(workers)-1], syscall.SIGKILL)
}
