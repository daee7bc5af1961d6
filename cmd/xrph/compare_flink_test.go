//go:build linux

package main

import (
	"errors"
	"slices"
	"testing"
)

func TestFlinkComparesAsThisMachineDoesAndSurvivesAKill(t *testing.T) {
	flags := onFlink(t, "--environment_type", "LOOPBACK", "--block-size", "4")
	killAndResume(t, leafRun(t, 80, "--signature", "--shard-size", "4"), flags...)
}

func TestFlinkComparesAfterAWorkerIsKilled(t *testing.T) {
	pool, flags := startPool(t)
	run, out := leafRun(t, 120, "--signature", "--shard-size", "4"), t.TempDir()
	local := []string{run, "--against", run, "--by", "views"}
	args := slices.Concat(local, flags, []string{"--block-size", "4"})
	c, log := startComparison(t, out, args...)
	if err := errors.Join(pool.killWorker(), c.Wait()); c.ProcessState.ExitCode() != 1 {
		t.Errorf("with a worker killed: %v", err)
	}
	contains(t, log.String(), "the same command resumes")
	got, stderr := compared(t, out, args...)
	contains(t, stderr, "Kept ")
	sameNeighbours(t, got, local...)
}
