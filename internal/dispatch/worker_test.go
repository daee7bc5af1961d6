package dispatch

import (
	"errors"
	"os"
	"os/exec"
	"testing"

	"xrph/internal/chain"
)

func TestAnotherProgramIsNoWorker(t *testing.T) {
	self, err := os.Executable()
	if err = errors.Join(err, checkWorkerBinary(self)); err != nil {
		t.Error(err)
	}
	other, _ := exec.LookPath("go")
	if err := checkWorkerBinary(other); !errors.Is(err, chain.ErrStaleWorker) {
		t.Errorf("got %v", err)
	}
}
