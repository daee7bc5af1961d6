package runners

import (
	"errors"
	"testing"

	"xrph/internal/chain"
)

func TestAWorkerWithOtherStagesIsStale(t *testing.T) {
	launcher := programWith([]string{"decode", "specimens"})
	check(t, launcher.checkWorker())
	launcher.Digest = chain.Digest([]string{"decode", "intervals"})
	if err := launcher.checkWorker(); !errors.Is(err, chain.ErrStaleWorker) {
		t.Errorf("got %v", err)
	}
}
