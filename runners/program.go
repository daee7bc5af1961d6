package runners

import (
	"fmt"

	"xrph/internal/chain"
	"xrph/internal/dispatch"
	"xrph/internal/runfolder"
)

// A program is what a launcher and its workers must have in common. Their binaries may differ, as
// they may be built for different systems.
type program struct {
	Version string
	Stages  []string
	Digest  string // of those
}

func programWith(stages []string) program {
	return program{runfolder.ProgramVersion(), stages, chain.Digest(stages)}
}

// checkWorker runs on a worker, with the launcher's program.
func (launcher program) checkWorker() error {
	if err := dispatch.CheckVersion(launcher.Version); err != nil {
		return err
	}
	if chain.Digest(launcher.Stages) != launcher.Digest {
		return fmt.Errorf("a worker's stages have other options or columns than the launcher's: %w", chain.ErrStaleWorker)
	}
	return nil
}
