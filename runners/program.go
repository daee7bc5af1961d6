package runners

import (
	"bytes"
	"debug/buildinfo"
	"fmt"
	"os"

	"xrph/internal/chain"
	"xrph/internal/runfolder"
)

// protocol must change with the names or fields of the DoFns, and of what passes between them.
const protocol = "xrph worker protocol 2."

// checkWorkerBinary looks into the file, since a worker that cannot even decode the pipeline leaves
// Flink waiting for good. Any other worker checks for itself.
func checkWorkerBinary(path string) error {
	if path == "" {
		return nil
	}
	binary, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("cannot read --worker_binary: %w", err)
	}
	if _, err := buildinfo.Read(bytes.NewReader(binary)); err == nil && !bytes.Contains(binary, []byte(protocol)) {
		return fmt.Errorf("the worker %s is another release of xrph, or another program: %w", path, chain.ErrStaleWorker)
	}
	return nil
}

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
	own := programWith(launcher.Stages)
	switch {
	case own.Version != launcher.Version && own.Version != runfolder.UnknownVersion && launcher.Version != runfolder.UnknownVersion:
		return fmt.Errorf("a worker is xrph %s, and the launcher %s: %w", own.Version, launcher.Version, chain.ErrStaleWorker)
	case own.Digest != launcher.Digest:
		return fmt.Errorf("a worker's stages have other options or columns than the launcher's: %w", chain.ErrStaleWorker)
	}
	return nil
}
